// What the figures and the calculator share. Labels come from the user's file, so they are only ever set as text.
"use strict";

const page = JSON.parse(document.getElementById("page-data").dataset.json);
/** The arms' names, the control's first. */
const ARM_NAMES = [page.control, ...page.comparisons.map(({ treated }) => treated)];
/** The arms in the order of the page's columns, where the control is last. */
const COLUMNS = [...d3.range(1, ARM_NAMES.length), 0];
const INK = "#1c2430";
const MUTED = "#5a6472";
const BLUE = "#1f5fa8";
const FIGURE_WIDTH = 820;

/** An empty figure. Its styles are attributes, so that it looks the same when saved on its own. */
function newFigure(id, height, description) {
  const holder = d3.select(`#${id} .drawing`);
  const svg = holder.append("svg")
    .attr("id", `${id}-svg`)
    .attr("xmlns", d3.namespaces.svg)
    .attr("viewBox", [0, 0, FIGURE_WIDTH, height])
    .attr("width", FIGURE_WIDTH)
    .attr("height", height)
    .attr("role", "img")
    .attr("font-family", "Helvetica, Arial, sans-serif")
    .attr("font-size", 13)
    .attr("fill", INK);
  svg.append("title").text(description);
  svg.append("rect").attr("width", FIGURE_WIDTH).attr("height", height).attr("fill", "white");
  d3.select(`#${id}`).append("button").attr("type", "button").text("Save as SVG")
    .on("click", () => saveSvg(svg.node(), `${id}.svg`));
  return svg;
}

function saveSvg(svg, fileName) {
  const copy = svg.cloneNode(true);
  copy.removeAttribute("xmlns"); // The serialiser writes its own.
  const link = document.createElement("a");
  link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(copy));
  link.download = fileName;
  link.click();
}

/** Adds one line of text, and drops its middle if it is too wide: labels often differ only at the end. */
function addText(parent, text, x, y, { anchor = "start", width = FIGURE_WIDTH } = {}) {
  const node = parent.append("text").attr("x", x).attr("y", y).attr("text-anchor", anchor).text(text);
  const letters = Array.from(text);
  for (let keep = Math.min(letters.length >> 1, 70); keep > 1 && node.node().getComputedTextLength() > width; keep--) {
    node.text(letters.slice(0, keep - 1).join("") + "…" + letters.slice(1 - keep).join(""));
  }
  return node;
}

function addLine(parent, x1, y1, x2, y2, colour) {
  return parent.append("line").attr("x1", x1).attr("y1", y1).attr("x2", x2).attr("y2", y2).attr("stroke", colour);
}

function addAxis(parent, axis, x, y) {
  return parent.append("g").attr("transform", `translate(${x},${y})`).attr("color", MUTED)
    .call(axis.tickSizeOuter(0)).attr("font-size", 12).attr("font-family", null);
}

/** The lines of no effect and of the least benefit that counts. */
function addEffectReferences(parent, y, left, right) {
  addLine(parent, left, y(0), right, y(0), INK).attr("stroke-dasharray", "5 4");
  if (page.effect.cut !== 0) {
    addLine(parent, left, y(page.effect.cut), right, y(page.effect.cut), "#b45309").attr("stroke-dasharray", "8 3 2 3");
  }
}

/** The axis of a scale of contrasts, marked in ratios where the family has them. */
function effectAxis(y) {
  if (!page.effect.ratio) {
    return d3.axisLeft(y).ticks(6, Math.max(...y.domain().map(Math.abs)) >= 1e5 ? "~s" : undefined);
  }
  const [low, high] = y.domain().map(Math.exp);
  const ratios = high / low < 4 ? d3.ticks(low, high, 6) : roundRatios(low, high);
  return d3.axisLeft(y).tickValues(ratios.map(Math.log)).tickFormat(value => d3.format(".3~g")(Math.exp(value)));
}

/** The densest ladder of round ratios that does not crowd the axis. */
function roundRatios(low, high) {
  const decades = d3.range(Math.floor(Math.log10(low)), Math.log10(high) + 1);
  const ladder = (steps, every) => d3.cross(decades.filter(decade => decade % every === 0), steps,
    (decade, step) => step * 10 ** decade).filter(ratio => ratio >= low && ratio <= high);
  return [[1, 1.5, 2, 3, 5, 7], [1, 2, 5]].map(steps => ladder(steps, 1)).find(ratios => ratios.length <= 9)
    ?? ladder([1], Math.ceil(decades.length / 9));
}

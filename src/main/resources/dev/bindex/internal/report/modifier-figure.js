// The average effect in groups of patients, with one panel for each characteristic.
"use strict";

page.comparisons.forEach(function drawModifiers({ suffix, treated, title, modifiers: panels }) {
  if (panels.length === 0) {
    return;
  }
  const { effect } = page;
  const columns = panels.length === 4 ? 2 : Math.min(3, panels.length);
  const [firstTop, firstLeft, plotHeight, rowHeight] = [92, 66, 170, 262];
  const columnWidth = (FIGURE_WIDTH - firstLeft + 34) / columns;
  const plotWidth = columnWidth - 48;
  const height = firstTop + rowHeight * Math.ceil(panels.length / columns) - 30;
  const svg = newFigure(`by-characteristic${suffix}`, height, `${title}, against each characteristic`);
  addText(svg, title, 8, 20, { width: FIGURE_WIDTH - 16 }).attr("font-weight", "bold");
  const [above, below] = effect.higherIsBetter ? [treated, page.control] : [page.control, treated];
  addText(svg, `Above the dashed line favours ${above}; below it favours ${below}.`, 8, 39, { width: FIGURE_WIDTH - 16 })
    .attr("fill", MUTED);

  // One scale for all, so that a flat panel looks flat.
  const limits = panels.flatMap(panel => panel.groups.flatMap(group => [group.lower, group.upper]));
  const [least, most] = d3.extent([0, effect.cut, ...limits]);
  const margin = 0.05 * (most - least);

  panels.forEach((panel, k) => {
    const left = firstLeft + columnWidth * (k % columns);
    const top = firstTop + rowHeight * Math.floor(k / columns);
    const [right, bottom] = [left + plotWidth, top + plotHeight];
    const y = d3.scaleLinear([least - margin, most + margin], [bottom, top]);
    addText(svg, panel.name, left, top - 24, { width: plotWidth }).attr("font-weight", "bold");
    addText(svg, panel.verdict, left, top - 8, { width: plotWidth }).attr("fill", MUTED).attr("font-size", 12);
    (panel.ranges ? drawRanges : drawLevels)(panel, left, right, bottom, y);
    addEffectReferences(svg, y, left, right);
    addLine(svg, left, bottom, right, bottom, MUTED);
    addLine(svg, left, top, left, bottom, MUTED);
    addAxis(svg, effectAxis(y), left, 0).select(".domain").remove();
    if (k % columns === 0) {
      addText(svg, effect.name + (effect.ratio ? " (log scale)" : ""), 0, 0, { anchor: "middle" })
        .attr("transform", `translate(${left - 48},${(top + bottom) / 2}) rotate(-90)`);
    }
  });

  function drawRanges({ groups, matters }, left, right, bottom, y) {
    const x = d3.scaleLinear(d3.extent(groups, group => group.x), [left + 10, right - 10]);
    const colour = matters ? BLUE : MUTED;
    const band = d3.area(group => x(group.x), group => y(group.lower), group => y(group.upper));
    const line = d3.line(group => x(group.x), group => y(group.mean));
    svg.append("path").attr("d", band(groups)).attr("fill", matters ? "#d3e2f4" : "#e8ebef");
    svg.append("path").attr("d", line(groups)).attr("fill", "none").attr("stroke", colour).attr("stroke-width", 2);
    groups.forEach(group => addDot(x(group.x), y(group.mean), 2.5, colour));
    const large = d3.max(x.domain(), Math.abs) >= 1e5;
    addAxis(svg, d3.axisBottom(x).ticks(4, large ? "~s" : undefined), 0, bottom).select(".domain").remove();
  }

  function drawLevels({ groups, matters }, left, right, bottom, y) {
    const x = d3.scalePoint(d3.range(groups.length), [left, right]).padding(0.5);
    const colour = matters ? BLUE : MUTED;
    const slanted = x.step() < 50;
    groups.forEach((group, k) => {
      addLine(svg, x(k), y(group.lower), x(k), y(group.upper), colour).attr("stroke-width", 2);
      addDot(x(k), y(group.mean), slanted ? 3 : 4.5, colour);
      addText(svg, group.label, 0, 0, slanted ? { anchor: "end", width: 76 } : { anchor: "middle", width: x.step() + 2 })
        .attr("transform", `translate(${x(k)},${bottom + (slanted ? 10 : 18)}) rotate(${slanted ? -45 : 0})`)
        .attr("fill", MUTED).attr("font-size", slanted ? 11 : 12);
    });
  }

  function addDot(x, y, radius, colour) {
    svg.append("circle").attr("cx", x).attr("cy", y).attr("r", radius).attr("fill", colour);
  }
});

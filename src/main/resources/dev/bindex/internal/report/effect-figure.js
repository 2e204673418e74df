// The treatment effect with its band, against the index and against TBI.
"use strict";

(function drawEffect() {
  if (!page.curves) {
    return;
  }
  const { effect } = page;
  const [top, bottom, rugHeight, panelWidth] = [58, 330, 14, 335];
  const svg = newFigure("effect", bottom + 52, `${effect.title}, against the index and against TBI`);
  addText(svg, effect.title, 8, 20, { width: FIGURE_WIDTH - 16 }).attr("font-weight", "bold");

  const points = [...page.curves.byIndex.points, ...page.curves.byTbi.points];
  const [least, most] = d3.extent([0, effect.cut, ...points.flatMap(point => [point.lower, point.upper])]);
  const margin = 0.1 * (most - least); // Room for the two "favours" labels.
  const y = d3.scaleLinear([least - margin, most + margin], [bottom - rugHeight, top]);

  drawPanel(page.curves.byIndex, 66, "A. By index", "Index (posterior mean)");
  const tbi = drawPanel(page.curves.byTbi, 472, "B. By treatment benefit index", "TBI (probability of benefit)");
  if (page.curves.byTbi.from <= 0.5 && page.curves.byTbi.to >= 0.5) {
    addLine(svg, tbi(0.5), top + 20, tbi(0.5), bottom - rugHeight - 20, MUTED).attr("stroke-dasharray", "1 3");
  }

  function drawPanel(curve, left, heading, axisLabel) {
    const right = left + panelWidth;
    const x = d3.scaleLinear([curve.from, curve.to], [left + 10, right - 10]);
    addText(svg, heading, left, top - 12);
    drawCurve(curve, x);
    drawReferences(left, right);
    drawRug(curve, x);
    addLine(svg, left, bottom, right, bottom, MUTED);
    addLine(svg, left, top, left, bottom, MUTED);
    addAxis(svg, d3.axisBottom(x).ticks(5), 0, bottom).select(".domain").remove();
    addAxis(svg, effectAxis(), left, 0).select(".domain").remove();
    addText(svg, axisLabel, (left + right) / 2, bottom + 40, { anchor: "middle" });
    addText(svg, effect.name + (effect.ratio ? " (log scale)" : ""), 0, 0, { anchor: "middle" })
      .attr("transform", `translate(${left - 48},${(top + bottom) / 2}) rotate(-90)`);
    return x;
  }

  function drawCurve(curve, x) {
    if (curve.separate) {
      for (const point of curve.points) {
        addLine(svg, x(point.x), y(point.lower), x(point.x), y(point.upper), BLUE).attr("stroke-width", 2);
        svg.append("circle").attr("cx", x(point.x)).attr("cy", y(point.mean)).attr("r", 4.5).attr("fill", BLUE);
      }
      return;
    }
    const band = d3.area(point => x(point.x), point => y(point.lower), point => y(point.upper));
    const line = d3.line(point => x(point.x), point => y(point.mean));
    svg.append("path").attr("d", band(curve.points)).attr("fill", "#d3e2f4").attr("stroke", "#9dbde2");
    svg.append("path").attr("d", line(curve.points)).attr("fill", "none").attr("stroke", BLUE).attr("stroke-width", 2.5);
  }

  function drawReferences(left, right) {
    addLine(svg, left, y(0), right, y(0), INK).attr("stroke-dasharray", "5 4");
    if (effect.cut !== 0) {
      addLine(svg, left, y(effect.cut), right, y(effect.cut), "#b45309").attr("stroke-dasharray", "8 3 2 3");
    }
    const [above, below] = effect.higherIsBetter ? [page.treated, page.control] : [page.control, page.treated];
    for (const [text, height] of [[`↑ favours ${above}`, top + 12], [`↓ favours ${below}`, bottom - rugHeight - 5]]) {
      addText(svg, text, left + 8, height, { width: panelWidth - 16 }).attr("fill", MUTED).attr("font-size", 12);
    }
  }

  function drawRug({ rug, from, to }, x) {
    const position = d3.scaleLinear([0, rug.length - 1], [x(from), x(to)]);
    const height = d3.scaleSqrt([0, d3.max(rug)], [3, rugHeight]);
    const ticks = rug.map((count, cell) =>
      count ? `M${position(cell).toFixed(1)},${bottom}v${-height(count).toFixed(1)}` : "");
    svg.append("path").attr("d", ticks.join("")).attr("stroke", BLUE);
  }

  function effectAxis() {
    if (!effect.ratio) {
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
})();

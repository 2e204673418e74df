// The treatment effect with its band, against the index if there is just one, and against TBI.
"use strict";

page.comparisons.forEach(function drawEffect({ suffix, treated, title, curves }) {
  if (!curves) {
    return;
  }
  const { effect } = page;
  const { byIndex, byTbi } = curves;
  const [top, bottom, rugHeight, panelWidth] = [58, 330, 14, byIndex ? 335 : 741];
  const svg = newFigure(`effect${suffix}`, bottom + 52, `${title}, against ${byIndex ? "the index and against " : ""}TBI`);
  addText(svg, title, 8, 20, { width: FIGURE_WIDTH - 16 }).attr("font-weight", "bold");

  const points = [...(byIndex?.points ?? []), ...byTbi.points];
  const [least, most] = d3.extent([0, effect.cut, ...points.flatMap(point => [point.lower, point.upper])]);
  const margin = 0.1 * (most - least); // Room for the two "favours" labels.
  const y = d3.scaleLinear([least - margin, most + margin], [bottom - rugHeight, top]);

  if (byIndex) {
    drawPanel(byIndex, 66, "A. By index", "Index (posterior mean)");
  }
  const tbiHeading = `${byIndex ? "B. " : ""}By treatment benefit index`;
  const tbi = drawPanel(byTbi, byIndex ? 472 : 66, tbiHeading, "TBI (probability of benefit)");
  if (byTbi.from <= 0.5 && byTbi.to >= 0.5) {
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
    addAxis(svg, effectAxis(y), left, 0).select(".domain").remove();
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
    addEffectReferences(svg, y, left, right);
    const [above, below] = effect.higherIsBetter ? [treated, page.control] : [page.control, treated];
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
});

// The index coefficients, on the standardised scale so that they can be compared.
"use strict";

(function drawForest() {
  if (page.coefficients.length < 2) {
    return;
  }
  const rowHeight = page.coefficients.length > 20 ? 16 : 26;
  const [left, right, top] = [290, FIGURE_WIDTH - 24, 8];
  const bottom = top + rowHeight * page.coefficients.length + 4;
  const svg = newFigure("forest", bottom + 48, "Index coefficients with 95% credible intervals");
  const x = d3.scaleLinear([-1, 1], [left, right]);
  const colour = page.effectVaries ? BLUE : MUTED;

  page.coefficients.forEach((coefficient, row) => {
    const y = top + rowHeight * (row + 0.5);
    addLine(svg, left, y, right, y, "#e8ebef");
    addText(svg, coefficient.name, left - 12, y + 4, { anchor: "end", width: left - 20 });
    addLine(svg, x(coefficient.lower), y, x(coefficient.upper), y, colour).attr("stroke-width", 2);
    svg.append("circle").attr("cx", x(coefficient.mean)).attr("cy", y).attr("r", 4.5).attr("fill", colour);
  });
  addLine(svg, x(0), top, x(0), bottom, MUTED).attr("stroke-dasharray", "4 3");
  addAxis(svg, d3.axisBottom(x).ticks(5), 0, bottom);
  const caveat = page.effectVaries ? "" : " (not determined by these data)";
  addText(svg, `Standardised index coefficient${caveat}`, x(0), bottom + 40, { anchor: "middle" });
})();

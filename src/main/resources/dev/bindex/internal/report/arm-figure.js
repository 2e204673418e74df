// What was observed in each arm, within each recommended group: the risk over time, or the share at each level.
"use strict";

(function drawArms() {
  if (!page.byArm) {
    return;
  }
  const COLOURS = ["#b45309", BLUE, "#15803d", "#7e22ce", "#be123c", "#0e7490", INK, "#a16207"];
  const DASHES = ["6 3", null, "2 2", "10 3 2 3"];
  const ARMS = COLUMNS.map(arm => ({ name: ARM_NAMES[arm], colour: COLOURS[arm], dashes: DASHES[arm % DASHES.length] }));
  const { groups } = page.byArm;
  (page.byArm.levels ? drawLevels : drawRisks)(page.byArm);

  function drawRisks({ times, ticks, horizon, axis, estimator }) {
    const [left, right, top, plotHeight, panelHeight] = [200, FIGURE_WIDTH - 30, 14 + 20 * Math.ceil(ARMS.length / 2), 190,
      304 + 18 * ARMS.length];
    const svg = newFigure("arms", top + panelHeight * groups.length - 10, `${estimator} curves by arm`);
    const x = d3.scaleLinear([times[0], times.at(-1)], [left, right]);
    const highest = d3.max(groups.flatMap(group => group.arms.flatMap(arm => arm.shares)));
    ARMS.forEach(({ name, colour, dashes }, k) => {
      const [keyLeft, keyTop] = [left + 300 * (k % 2), 14 + 20 * Math.floor(k / 2)];
      addLine(svg, keyLeft, keyTop, keyLeft + 32, keyTop, colour).attr("stroke-width", 2.5).attr("stroke-dasharray", dashes);
      addText(svg, name, keyLeft + 40, keyTop + 4, { width: 250 });
    });
    groups.forEach(({ title, arms }, number) => {
      const panel = svg.append("g").attr("transform", `translate(0,${top + panelHeight * number})`);
      const bottom = 30 + plotHeight;
      const y = d3.scaleLinear([0, highest || 1], [bottom, 30]).nice(5);
      addText(panel, title, 8, 14, { width: FIGURE_WIDTH - 16 }).attr("font-weight", "bold");
      addAxis(panel, d3.axisLeft(y).ticks(5, "~%"), left, 0);
      addAxis(panel, d3.axisBottom(x).tickValues(ticks).tickFormat(d3.format(",~g")), 0, bottom);
      addText(panel, "Risk of the event", 0, 0, { anchor: "middle" })
        .attr("transform", `translate(${left - 50},${bottom - plotHeight / 2}) rotate(-90)`);
      addText(panel, axis, (left + right) / 2, bottom + 36, { anchor: "middle", width: right - left });
      addLine(panel, x(horizon), 30, x(horizon), bottom, MUTED).attr("stroke-dasharray", "1 3");
      addText(panel, "horizon", x(horizon) - 4, 42, { anchor: "end" }).attr("fill", MUTED).attr("font-size", 12);
      addText(panel, "Still at risk", 8, bottom + 40).attr("fill", MUTED).attr("font-size", 12);
      arms.forEach(({ shares, counts }, k) => {
        const { name, colour, dashes } = ARMS[k];
        const steps = d3.line((share, at) => x(times[at]), y).curve(d3.curveStepAfter);
        panel.append("path").attr("class", "curve").attr("d", steps(shares)).attr("fill", "none").attr("stroke", colour)
          .attr("stroke-width", 2.2).attr("stroke-dasharray", dashes);
        const line = bottom + 58 + 18 * k;
        addText(panel, name, 8, line, { width: left - 36 }).attr("fill", colour).attr("font-size", 12);
        counts.forEach((count, at) =>
          addText(panel, count, x(ticks[at]), line, { anchor: "middle" }).attr("fill", colour).attr("font-size", 12));
      });
    });
  }

  function drawLevels({ levels }) {
    const [left, right, barHeight, panelHeight, keyColumns] = [230, FIGURE_WIDTH - 24, 30, 36 + 38 * ARMS.length, 3];
    const top = 30 + 20 * Math.ceil(levels.length / keyColumns);
    const bottom = top + panelHeight * groups.length;
    const svg = newFigure("arms", bottom + 48, "The share of patients at each level, by arm");
    const x = d3.scaleLinear([0, 1], [left, right]);
    // Darker is worse, whichever end that is.
    const worseness = level => Math.abs(level / (levels.length - 1) - Number(page.effect.higherIsBetter));
    const shade = level => d3.interpolateBlues(0.08 + 0.9 * worseness(level));
    addText(svg, "Levels, lowest first. Darker is worse.", 8, 14).attr("fill", MUTED);
    levels.forEach((label, level) => {
      const [keyLeft, keyTop] = [8 + 270 * (level % keyColumns), 24 + 20 * Math.floor(level / keyColumns)];
      addBox(svg, keyLeft, keyTop, 14, 14, shade(level));
      addText(svg, label, keyLeft + 20, keyTop + 12, { width: 240 });
    });
    groups.forEach(({ title, arms }, number) => {
      const panelTop = top + panelHeight * number;
      addText(svg, title, 8, panelTop + 20, { width: FIGURE_WIDTH - 16 }).attr("font-weight", "bold");
      arms.forEach(({ shares, counts }, k) => {
        const barTop = panelTop + 32 + (barHeight + 8) * k;
        addText(svg, `${ARMS[k].name} (${counts[0]})`, left - 10, barTop + 20, { anchor: "end", width: left - 18 });
        if (shares.length === 0) {
          addText(svg, "Too few patients to show", left + 6, barTop + 20).attr("fill", MUTED);
        }
        d3.cumsum(shares).forEach((end, level) => {
          const width = x(shares[level]) - left;
          addBox(svg, x(end) - width, barTop, width, barHeight, shade(level));
          if (width > 28) {
            addText(svg, d3.format(".0%")(shares[level]), x(end) - width / 2, barTop + 20, { anchor: "middle" })
              .attr("fill", worseness(level) > 0.55 ? "white" : INK).attr("font-size", 12);
          }
        });
      });
    });
    addAxis(svg, d3.axisBottom(x).ticks(5, "%"), 0, bottom);
    addText(svg, "Share of the arm's patients", (left + right) / 2, bottom + 38, { anchor: "middle" });
  }

  function addBox(svg, x, y, width, height, colour) {
    svg.append("rect").attr("x", x).attr("y", y).attr("width", width).attr("height", height).attr("fill", colour)
      .attr("stroke", MUTED).attr("stroke-width", 0.5);
  }
})();

// A trace plot and a rank plot for each of a few quantities.
"use strict";

(function drawChains() {
  const [legendHeight, rowHeight, plotHeight] = [30, 148, 92];
  const [traceLeft, traceRight, rankLeft, rankRight] = [62, 510, 570, FIGURE_WIDTH - 12];
  const svg = newFigure("chains", legendHeight + rowHeight * page.traces.length + 16, "Trace and rank plots");
  const colours = d3.schemeObservable10;

  page.traces[0].chains.forEach((chain, k) => {
    const x = traceLeft + 92 * k;
    addLine(svg, x, 12, x + 16, 12, colours[k]).attr("stroke-width", 3);
    addText(svg, `chain ${chain.number}`, x + 20, 16, { width: 70 });
  });
  page.traces.forEach((trace, row) => {
    const top = legendHeight + rowHeight * row + 24;
    addText(svg, trace.name, traceLeft, top - 8, { width: traceRight - traceLeft }).attr("font-weight", "bold");
    addText(svg, "Share of the chain's draws", rankLeft, top - 8).attr("fill", MUTED);
    drawTrace(trace.chains, top, top + plotHeight);
    drawRanks(trace.chains, top, top + plotHeight);
  });
  const labelHeight = legendHeight + rowHeight * page.traces.length + 8;
  addText(svg, "Draw", (traceLeft + traceRight) / 2, labelHeight, { anchor: "middle" });
  addText(svg, "Rank among all chains", (rankLeft + rankRight) / 2, labelHeight, { anchor: "middle" });

  function drawTrace(chains, top, bottom) {
    const x = d3.scaleLinear([0, d3.max(chains, chain => chain.step * chain.values.length)], [traceLeft, traceRight]);
    const y = d3.scaleLinear(d3.extent(chains.flatMap(chain => chain.values)), [bottom, top]);
    chains.forEach((chain, k) => {
      const line = d3.line((_, i) => x(1 + i * chain.step), y).digits(1);
      addPath(line(chain.values), colours[k]).attr("stroke-width", 0.8).attr("opacity", 0.8);
    });
    addAxis(svg, d3.axisBottom(x).ticks(5), 0, bottom);
    addAxis(svg, d3.axisLeft(y).ticks(4), traceLeft, 0);
  }

  function drawRanks(chains, top, bottom) {
    const bins = chains[0].rankShares.length;
    const x = d3.scaleLinear([0, 1], [rankLeft, rankRight]);
    const y = d3.scaleLinear([0, Math.max(2 / bins, ...chains.flatMap(chain => chain.rankShares))], [bottom, top]);
    const steps = d3.line((_, bin) => x(bin / bins), y).curve(d3.curveStepAfter).digits(1);
    chains.forEach((chain, k) =>
      addPath(steps([...chain.rankShares, chain.rankShares[bins - 1]]), colours[k]).attr("stroke-width", 1.3));
    addLine(svg, rankLeft, y(1 / bins), rankRight, y(1 / bins), INK).attr("stroke-dasharray", "4 3");
    addAxis(svg, d3.axisBottom(x).tickValues([0.05, 0.95]).tickSize(0).tickPadding(9)
      .tickFormat(rank => (rank < 0.5 ? "low" : "high")), 0, bottom);
    addAxis(svg, d3.axisLeft(y).ticks(3, "%"), rankLeft, 0);
  }

  function addPath(shape, colour) {
    return svg.append("path").attr("d", shape).attr("fill", "none").attr("stroke", colour);
  }
})();

// The calculator's outcomes in each arm: the risk by the horizon, or the probability of each level.
"use strict";

const armCalculator = (function () {
  const { arms } = page.calculator;
  if (!arms) {
    return null;
  }
  const { times, origin, strata, levels, ranks } = arms;
  const percent = share => (share > 0 && share < 0.001 ? "under 0.1%" : share > 0.999 ? "over 99.9%" : d3.format(".1%")(share));

  /** From a draw's cumulative baseline hazards, and a linear predictor. */
  function survival(cumulative, predictor) {
    const ratio = Math.exp(Math.min(predictor, 700));
    let [surviving, lived] = [1, 0];
    times.forEach((time, k) => {
      const hazard = ratio * (cumulative[k] - (cumulative[k - 1] ?? 0));
      const risk = -Math.expm1(-hazard);
      lived += surviving * (time - (times[k - 1] ?? origin)) * (hazard > 0 ? risk / hazard : 1);
      surviving *= 1 - risk;
    });
    return { mean: 1 - surviving, lived };
  }

  /** From a draw's cut points, and a linear predictor. */
  function ordinal(cuts, predictor) {
    const atMost = [...cuts.map(cut => 1 / (1 + Math.exp(predictor - cut))), 1];
    const chances = levels.map(() => 0);
    ranks.forEach((rank, k) => {
      chances[rank - 1] = atMost[k] - (atMost[k - 1] ?? 0);
    });
    return { mean: d3.sum(chances, (chance, level) => chance * (level + 1)), chances };
  }

  function summarise(name, values) {
    const sorted = Float64Array.from(values).sort();
    return {
      [name]: d3.mean(sorted),
      [`${name}Lower`]: d3.quantileSorted(sorted, 0.025),
      [`${name}Upper`]: d3.quantileSorted(sorted, 0.975),
    };
  }

  /** Each draw has its contrast, its main effect and its baseline. A time has a baseline for each stratum. */
  function score(draws, stratum) {
    const first = stratum * times.length;
    const outcome = times.length > 0 ? (all, predictor) => survival(all.slice(first, first + times.length), predictor) : ordinal;
    const [control, treated] = [0, 1].map(arm =>
      draws.map(({ contrast, main, baseline }) => outcome(baseline, main + (arm - strata[stratum].propensity) * contrast)));
    const gains = figure => treated.map((each, draw) => each[figure] - control[draw][figure]);
    const chances = arm => levels.map((label, level) => d3.mean(arm, each => each.chances[level]));
    return {
      meanControl: d3.mean(control, each => each.mean),
      meanTreated: d3.mean(treated, each => each.mean),
      ...summarise("difference", gains("mean")),
      ...(times.length > 0 ? summarise("rmst", gains("lived")) : { pControl: chances(control), pTreated: chances(treated) }),
    };
  }

  function show(holder, result) {
    const interval = (name, factor, unit) => {
      const [mean, lower, upper] = [name, `${name}Lower`, `${name}Upper`].map(key => factor * result[key]);
      const format = d3.format(`+.${Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(upper - lower))))}f`);
      return `${format(mean)}${unit} (${format(lower)} to ${format(upper)})`;
    };
    const horizon = `time ${times.at(-1)}`;
    const means = [result.meanTreated, result.meanControl];
    const rows = times.length > 0 ? [[`Risk by ${horizon}`, ...means.map(percent)]] : [
      ...levels.map((label, level) => [label, percent(result.pTreated[level]), percent(result.pControl[level])]),
      [`Expected rank, from 1 to ${levels.length}`, ...means.map(d3.format(".2f"))]];
    const table = holder.append("table");
    table.append("thead").append("tr").selectAll("th")
      .data([times.length > 0 ? "" : "Probability of each level", `With ${page.treated}`, `With ${page.control}`])
      .join("th").attr("scope", "col").text(String);
    const lines = table.append("tbody").selectAll("tr").data(rows).join("tr");
    lines.append("th").attr("scope", "row").text(row => row[0]);
    lines.selectAll("td").data(row => row.slice(1)).join("td").text(String);
    const changes = times.length > 0 ? [`the risk by ${interval("difference", 100, " percentage points")}`,
      `the average time free of the event, up to ${horizon}, by ${interval("rmst", 1, " units of time")}`]
      : [`the expected rank by ${interval("difference", 1, "")}`];
    holder.append("p").text(`Giving ${page.treated} changes ${changes.join(", and ")}. Brackets hold 95% intervals.`
      + arms.assumptions);
  }

  return { baselineSize: times.length > 0 ? strata.length * times.length : ranks.length - 1, score, show };
})();

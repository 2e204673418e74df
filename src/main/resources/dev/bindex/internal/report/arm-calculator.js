// The calculator's outcomes in each arm: the risk by the horizon, the probability of each level, or the mean.
"use strict";

const armCalculator = (function () {
  const { arms } = page.calculator;
  if (!arms) {
    return null;
  }
  const { times, origin, strata, levels, ranks, link } = arms;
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

  function plain(unused, predictor) {
    return { mean: link === "logit" ? 1 / (1 + Math.exp(-predictor)) : Math.exp(predictor) };
  }

  function summarise(name, values) {
    const sorted = Float64Array.from(values).sort();
    return {
      [name]: d3.mean(sorted),
      [`${name}Lower`]: d3.quantileSorted(sorted, 0.025),
      [`${name}Upper`]: d3.quantileSorted(sorted, 0.975),
    };
  }

  /** The figures of each comparison. Each draw has its contrasts, its main effect and its baseline, a time's for each stratum. */
  function score(draws, stratum) {
    const first = stratum * times.length;
    const outcome = times.length > 0 ? (all, predictor) => survival(all.slice(first, first + times.length), predictor)
      : levels.length > 0 ? ordinal : plain;
    const [control, ...others] = ARM_NAMES.map((name, arm) => draws.map(({ contrasts, main, baseline }) => outcome(baseline,
      main + d3.sum(contrasts, (contrast, k) => (Number(arm === k + 1) - strata[stratum].shares[k]) * contrast))));
    const chances = arm => levels.map((label, level) => d3.mean(arm, each => each.chances[level]));
    return others.map(treated => {
      const gains = figure => treated.map((each, draw) => each[figure] - control[draw][figure]);
      return {
        meanControl: d3.mean(control, each => each.mean),
        meanTreated: d3.mean(treated, each => each.mean),
        ...summarise("difference", gains("mean")),
        ...(times.length > 0 ? summarise("rmst", gains("lived")) : { pControl: chances(control), pTreated: chances(treated) }),
      };
    });
  }

  function interval(result, name, factor, unit) {
    const [mean, lower, upper] = [name, `${name}Lower`, `${name}Upper`].map(key => factor * result[key]);
    const format = d3.format(`+.${Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(upper - lower))))}f`);
    return `${format(mean)}${unit} (${format(lower)} to ${format(upper)})`;
  }

  function show(holder, results) {
    const horizon = `time ${times.at(-1)}`;
    const isRisk = times.length > 0 || (levels.length === 0 && link === "logit");
    const [heading, measure] = times.length > 0 ? [`Risk by ${horizon}`, "the risk"]
      : levels.length > 0 ? [`Expected rank, from 1 to ${levels.length}`, "the expected rank"]
        : isRisk ? ["Probability of the outcome", "that probability"] : ["Rate", "the rate"];
    const byArm = figure => [...results.map(result => result[`${figure}Treated`]), results[0][`${figure}Control`]];
    const rows = [...levels.map((label, level) => [label, ...byArm("p").map(chances => percent(chances[level]))]),
      [heading, ...byArm("mean").map(isRisk ? percent : d3.format(levels.length > 0 ? ".2f" : ".3~r"))]];
    const table = holder.append("table");
    table.append("thead").append("tr").selectAll("th")
      .data([levels.length > 0 ? "Probability of each level" : "", ...COLUMNS.map(arm => `With ${ARM_NAMES[arm]}`)])
      .join("th").attr("scope", "col").text(String);
    const lines = table.append("tbody").selectAll("tr").data(rows).join("tr");
    lines.append("th").attr("scope", "row").text(row => row[0]);
    lines.selectAll("td").data(row => row.slice(1)).join("td").text(String);
    const sentences = results.map((result, k) => `Giving ${ARM_NAMES[k + 1]}${results.length > 1 ? ` and not ${page.control}` : ""}`
      + ` changes ${measure} by ${interval(result, "difference", ...(isRisk ? [100, " percentage points"] : [1, ""]))}`
      + (times.length > 0
        ? `, and the average time free of the event, up to ${horizon}, by ${interval(result, "rmst", 1, " units of time")}.` : "."));
    holder.append("p").text(`${sentences.join(" ")} Brackets hold 95% intervals.${arms.assumptions}`);
  }

  return { baselineSize: times.length > 0 ? strata.length * times.length : Math.max(0, ranks.length - 1), score, show };
})();

// Scores one patient against the posterior draws in the page, as `bindex predict` does.
"use strict";

(function calculator() {
  const { fields, covariates, gaps, basis, reach, terms, sparse, spans, arms } = page.calculator;
  const draws = new DataView(Uint8Array.from(atob(page.calculator.draws), letter => letter.charCodeAt(0)).buffer);
  const stored = position => draws.getFloat32(4 * position, true);
  const allCovariates = [...covariates, ...(arms?.covariates ?? [])];
  const several = page.comparisons.length > 1;
  const MISSING_NUMBER = -2;
  const brief = d3.format(".6~r");

  const form = d3.select("#patient").on("input change", update).on("submit", event => event.preventDefault());
  const inputs = fields.map(addField);
  d3.select("#answer-effect-name").text(`${page.effect.name} (95% interval)`);
  update();

  /** Fields start empty: a default that nobody noticed would describe the wrong patient. */
  function addField(field, number) {
    const label = form.append("label").text(field.name + (field.optional ? " (optional)" : ""));
    const choices = field.binary ? ["0", "1"] : field.levels;
    if (choices.length > 0) {
      const select = label.append("select");
      select.append("option").attr("value", "").text("");
      choices.forEach((choice, level) => select.append("option").attr("value", level).text(choice));
      return select.node();
    }
    const input = label.append("input").attr("type", "text");
    const own = allCovariates.find(({ factors: [first, ...rest] }) =>
      rest.length === 0 && first.field === number && first.level === -1);
    if (own) {
      label.append("small").text(`${brief(own.min)} to ${brief(own.max)} in the trial`);
    }
    return input.node();
  }

  /** Strict, because a browser's own number field may read 1,5 as 15. */
  function read(input, number) {
    const text = input.value.trim().replace("−", "-");
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    const usable = Math.abs(value) < 1e100;
    input.setAttribute("aria-invalid", text !== "" && !usable && !isUnknown(number));
    return usable ? value : NaN;
  }

  /** Only a fit that kept its incomplete rows has stand-ins. An untouched form describes no patient. */
  function isUnknown(number) {
    return fields[number].standIns.length > 0 && /^(na)?$/i.test(inputs[number].value.trim())
      && inputs.some(input => input.value.trim() !== "");
  }

  function factor({ field, level }, values) {
    if (level === MISSING_NUMBER) {
      return Number(isUnknown(field));
    }
    const { levels, standIns } = fields[field];
    // The level of a missing label is the one whose stand-in is 1, and choosing it is like leaving the field empty.
    if (isUnknown(field) || (levels.length > 0 && standIns[values[field]] === 1)) {
      return standIns[Math.max(0, level)];
    }
    return level < 0 ? values[field] : Number(values[field] === level);
  }

  function product({ factors }, values) {
    return factors.reduce((result, each) => result * factor(each, values), 1);
  }

  /** As GapColumns.java: each gap's indicator, and then its products with the covariates of the gap's slopes. */
  function gapColumns(lacking, x) {
    return [...lacking, ...gaps.flatMap(({ slopes }, k) =>
      slopes.map(({ covariate, centre }) => lacking[k] * (x[covariate] - centre)))];
  }

  /** Whether a field of the index is unknown, and the trial has no effect for that gap. */
  function hasUnseenGap(lacking) {
    return fields.some(({ optional, hadGaps }, number) => {
      const gap = gaps.findIndex(({ factors }) => factors.some(({ field }) => field === number));
      return !optional && isUnknown(number) && (gap < 0 ? !hadGaps : lacking[gap] === 0);
    });
  }

  function standInNote({ name, levels, standIns }) {
    if (levels.length === 0) {
      return `${name} is missing, and took the trial's mean (${brief(standIns[0])}).`;
    }
    const level = levels[standIns.indexOf(1)];
    return `${name} is missing, and took ${level ? `the level ${level}` : "the trial's mix of levels"}.`;
  }

  function update() {
    const values = inputs.map(read);
    const empty = d3.range(fields.length).filter(number => Number.isNaN(values[number]) && !isUnknown(number));
    const lacking = empty.filter(number => !fields[number].optional || inputs[number].value.trim() !== "");
    d3.select("#calculator").classed("unused", lacking.length > 0);
    d3.select("#answer dl").property("hidden", lacking.length > 0);
    d3.select("#answer-prompt").text(request(lacking));
    d3.select("#answer-notes").text("");
    const holder = d3.select("#answer-arms").text("");
    if (lacking.length > 0) {
      return;
    }
    const stratum = arms ? arms.strata.findLastIndex(each => product(each, values) === 1) : -1;
    const withArms = stratum >= 0 && empty.length === 0;
    const raw = (withArms ? allCovariates : covariates).map(covariate => product(covariate, values));
    const inGaps = gaps.map(gap => product(gap, values));
    const result = score(raw, inGaps, withArms, stratum);
    show(result, raw, inGaps);
    if (withArms) {
      armCalculator.show(holder, result.comparisons);
    } else if (arms && empty.length === 0) {
      holder.append("p").text("The outcome in each arm needs one of the trial's strata.");
    } else if (arms) {
      holder.append("p").text(`For the outcome in each arm, also fill in: ${empty.map(number => fields[number].name).join(", ")}.`);
    }
  }

  function request(lacking) {
    const mistyped = lacking.find(number => inputs[number].value.trim() !== "");
    if (mistyped !== undefined) {
      return `${fields[mistyped].name} needs a plain number, such as 1200 or 12.5, with no comma or unit.`;
    }
    if (inputs.every(input => input.value.trim() === "")) {
      return `Fill in ${fields[0].standIns.length > 0 ? "what is known" : "every field"} to see the result.`;
    }
    return lacking.length > 0 ? `Still needed: ${lacking.map(number => fields[number].name).join(", ")}.` : "";
  }

  function standardise({ centre, scale, scores }, raw) {
    return scores ? normalScore(scores, raw) : (raw - centre) / scale;
  }

  /** Linear within the table of quantiles, and levelling off beyond it. */
  function normalScore({ quantiles, scores, centre, scale }, raw) {
    const last = quantiles.length - 1;
    const left = Math.max(0, Math.min(last - 1, d3.bisectRight(quantiles, raw) - 1));
    const slope = (scores[left + 1] - scores[left]) / (quantiles[left + 1] - quantiles[left]);
    const within = Math.max(quantiles[0], Math.min(quantiles[last], raw));
    const beyond = slope * (raw - within);
    return (scores[left] + slope * (within - quantiles[left]) + beyond / (1 + Math.abs(beyond)) - centre) / scale;
  }

  /** Each draw's contrasts, the index of its first term, and any main effect and baseline. PackedDraws.java has the layout. */
  function evaluate(x, ofGaps, v) {
    let at = 0;
    const next = () => stored(at++);
    const nextTerm = (values, shifted) => {
      let index = 0;
      for (let j = 0, used = sparse ? next() : values.length; j < used; j++) {
        index += values[sparse ? next() : j] * next();
      }
      index += shifted ? next() : 0;
      at += basis;
      return { index, value: spline(at - basis, index) };
    };
    const nextLines = (values, own) => {
      let sum = 0;
      for (let left = next(); left > 0; left--) {
        const j = next();
        sum += brokenLine(at, own[j].knots, values[j]);
        at += own[j].knots.length;
      }
      return sum;
    };
    const all = [];
    while (at < draws.byteLength / 4) {
      const draw = {};
      draw.contrasts = page.comparisons.map(() => {
        const parts = d3.range(terms).map(() => nextTerm(x, terms > 1));
        draw.index = parts[0].index;
        return d3.sum(parts, part => part.value) + nextLines(x, covariates) + d3.sum(ofGaps, value => value * next());
      });
      if (arms) {
        draw.main = v.reduce((sum, value) => sum + value * next(), next());
        draw.main += d3.sum(d3.range(arms.prognosticTerms), () => nextTerm(v, true).value);
        draw.main += nextLines(v, arms.covariates);
        draw.baseline = d3.range(armCalculator.baselineSize).map(next);
      }
      all.push(draw);
    }
    return all;
  }

  function score(raw, inGaps, withArms, stratum) {
    const values = allCovariates.map((covariate, j) => (j < raw.length ? standardise(covariate, raw[j]) : 0));
    const all = evaluate(values.slice(0, covariates.length), gapColumns(inGaps, values), values.slice(covariates.length));
    const { cut, higherIsBetter } = page.effect;
    const sign = higherIsBetter ? 1 : -1;
    const outcomes = withArms ? armCalculator.score(all, stratum) : [];
    const comparisons = page.comparisons.map((each, k) => {
      const contrasts = Float64Array.from(all, draw => draw.contrasts[k]).sort();
      return {
        ...outcomes[k],
        mean: d3.mean(contrasts),
        lower: d3.quantileSorted(contrasts, 0.025),
        upper: d3.quantileSorted(contrasts, 0.975),
        tbi: contrasts.filter(contrast => sign * contrast > sign * cut).length / contrasts.length,
      };
    });
    const winners = all.map(({ contrasts }) => d3.maxIndex([0, ...contrasts], contrast => sign * contrast));
    const best = ARM_NAMES.map((name, arm) => d3.mean(winners, winner => Number(winner === arm)));
    const recommended = recommend(comparisons, sign);
    const sureness = several ? best[recommended] : 0.5 + Math.abs(comparisons[0].tbi - 0.5);
    return { ...(terms === 1 && { index: d3.mean(all, draw => draw.index) }), comparisons, best, recommended, sureness };
  }

  /** As Scores.java. */
  function recommend(comparisons, sign) {
    const byTbi = !several || page.effect.cut !== 0;
    const gains = comparisons.map(({ tbi, difference, mean }) => (byTbi && tbi <= 0.5 ? -Infinity : sign * (difference || mean)));
    return d3.maxIndex([byTbi ? -Infinity : 0, ...gains]);
  }

  /** Cubic B-splines on even knots, constant past the reach. Their coefficients are stored from `first` on. */
  function spline(first, u) {
    const position = (basis - 3) * (Math.max(-reach, Math.min(reach, u)) + reach) / (2 * reach);
    const interval = Math.min(Math.floor(position), basis - 4);
    const t = position - interval;
    const s = 1 - t;
    const gamma = k => stored(first + interval + k);
    return (gamma(0) * s ** 3 + gamma(1) * (4 - 3 * t * t * (1 + s)) + gamma(2) * (4 - 3 * s * s * (1 + t))
      + gamma(3) * t ** 3) / 6;
  }

  /** As BrokenLine.java. Its values at the knots are stored from `first` on. */
  function brokenLine(first, knots, value) {
    const left = Math.max(0, Math.min(knots.length - 2, d3.bisectRight(knots, value) - 1));
    const share = Math.max(0, Math.min(1, (value - knots[left]) / (knots[left + 1] - knots[left])));
    return (1 - share) * stored(first + left) + share * stored(first + left + 1);
  }

  function show(result, raw, inGaps) {
    // The unrounded figures, for anyone who checks the page against `bindex predict`.
    const { dataset } = document.getElementById("answer");
    Object.keys(dataset).forEach(key => delete dataset[key]);
    const { comparisons, ...shared } = result;
    Object.assign(dataset, shared);
    comparisons.forEach((figures, k) => Object.entries(figures).forEach(([key, value]) => {
      dataset[k === 0 ? key : key + (k + 1)] = value;
    }));
    const byArm = (texts, first) => texts.map((text, k) => (several ? `${ARM_NAMES[first + k]}: ${text}` : text)).join("\n");
    d3.select("#answer-recommended").text(ARM_NAMES[result.recommended]);
    d3.select("#answer-best").text(byArm(result.best.map(formatTbi), 0));
    d3.select("#answer-tbi").text(byArm(comparisons.map(({ tbi }) => formatTbi(tbi)), 1));
    d3.select("#answer-effect").text(byArm(comparisons.map(({ mean, lower, upper }) => {
      const effect = contrast => formatEffect(contrast, upper - lower);
      return `${effect(mean)} (${effect(lower)} to ${effect(upper)})`;
    }), 1));
    d3.select("#answer-index").text(d3.format(".2f")(result.index));
    d3.select("#answer-notes").text(cautions(result, raw, inGaps).join("\n"));
  }

  /** Never rounded to a certainty, nor onto the wrong side of one half. */
  function formatTbi(tbi) {
    if (tbi < 0.01 || tbi > 0.99) {
      return tbi < 0.01 ? "below 0.01" : "above 0.99";
    }
    return tbi.toFixed(Math.abs(tbi - 0.5) < 0.005 ? 4 : 2);
  }

  function formatEffect(contrast, intervalWidth) {
    const value = page.effect.ratio ? Math.exp(contrast) : contrast;
    const size = page.effect.ratio ? value * intervalWidth : intervalWidth;
    const least = page.effect.ratio && value < 10 ? 2 : 0;
    return d3.format(`.${Math.min(20, Math.max(least, 1 - Math.floor(Math.log10(size))))}f`)(value);
  }

  /** As FlatEnds.java, for a contrast of several terms. */
  function isPastAnEnd(raw) {
    const x = covariates.map((covariate, j) => standardise(covariate, raw[j]));
    const excludes = ({ weights, low, high }) => {
      const index = d3.sum(weights, (weight, j) => weight * x[j]);
      return index < low || index > high;
    };
    return 2 * spans.filter(vote => vote.some(excludes)).length > spans.length;
  }

  function cautions({ sureness, index }, raw, inGaps) {
    const outside = allCovariates.filter(({ min, max }, j) => raw[j] < min || raw[j] > max);
    const notes = [...new Set(outside.map(({ name, min, max }) =>
      `${name} is outside the trial's range (${brief(min)} to ${brief(max)}), so the trial cannot support this result.`))];
    if (hasUnseenGap(inGaps)) {
      notes.unshift("No patient of the trial had such a gap, so the interval does not allow for it.");
    }
    notes.unshift(...fields.filter((field, number) => isUnknown(number)).map(standInNote));
    if (Math.abs(index) > reach || isPastAnEnd(raw)) {
      notes.push(`${terms > 1 ? "An" : "The"} index is past ${reach} sds, where the curve is held flat, `
        + "so the effect may lie outside its interval.");
    }
    if (sureness < 0.75) {
      notes.push(`This is a close call: ${several ? "another" : "the other"} choice could well be the better one.`);
    }
    if (!page.effectVaries) {
      notes.push("The trial does not show who benefits more than others"
        + (page.averageIsTheGuide ? ", so give more weight to the average effect." : "."));
    }
    if (page.checkFailed) {
      notes.push("The model failed a check: read the warnings at the top before using this result.");
    }
    return notes;
  }
})();

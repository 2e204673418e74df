package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.jspecify.annotations.Nullable;

/**
 * The baseline hazard in one chain. Were the intercept free to move, each interval's increment would have a gamma
 * conditional. All are drawn so, and rescaled to leave the intercept where it is, and a Metropolis step allows for that.
 * Before that, each of the {@link TiedEvents} is given a time, which is then forgotten (data augmentation). The strata
 * are independent given the linear predictor, so each has a decision of its own. Arrays run over all their intervals.
 */
final class HazardSteps extends FamilyLikelihood {
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    private final StepHazard[] strata;
    private final SurvivalPass pass;
    private final Kernels kernels;
    private final Randomness random;
    private final TimesPassed[] exits;

    /** Empty unless some rows enter late. */
    private final TimesPassed[] entries;

    private final @Nullable CompetingEvents competing;
    private final double[][] exposure;

    private final TiedEvents[] tied;
    private final DoubleSupplier randomQuantiles;

    /** Each interval's events with exact times, the prior's included. */
    private final double[] events;

    /** Each interval's tied events, at the times that they were last given. */
    private final int[] placed;

    private final ContinuousSampler[] chiSquared;

    /** The sum of the patients' hazard ratios, each times the share of the interval for which they were at risk. */
    private final double[] atRisk;

    private final double[] leaving;
    private final double[] increments;
    private final double[] before;
    private final double[] proposed;
    private final double[] scratch = new double[RowMatrix.CHUNK];
    private Acceptance acceptance;

    HazardSteps(BaselineHazard baseline, OutcomeRows rows, Kernels kernels, Randomness random) {
        super(rows);
        strata = baseline.strata().toArray(StepHazard[]::new);
        this.kernels = kernels;
        this.random = random;
        acceptance = new Acceptance(random);
        pass = new SurvivalPass(kernels);
        int intervals = baseline.intervals();
        exposure = rows.shape().newVector();
        events = new double[intervals];
        for (StepHazard hazard : strata) {
            for (int k = 0; k < hazard.intervals(); k++) {
                events[hazard.firstInterval + k] = BaselineHazard.PRIOR_EVENTS * hazard.weight(k);
            }
        }
        FollowUp followUp = FollowUp.of(rows.trial());
        FollowUp.Spans spans = followUp.spans(baseline);
        IntFunction<StepHazard> hazardOf = row -> strata[followUp.stratum(row)];
        exits = new TimesPassed[exposure.length];
        entries = new TimesPassed[rows.trial().entry().isPresent() ? exits.length : 0];
        tied = new TiedEvents[exits.length];
        for (int chunk = 0; chunk < exits.length; chunk++) {
            int first = chunk * RowMatrix.CHUNK;
            int count = rows.shape().rowsIn(chunk);
            exits[chunk] = new TimesPassed(hazardOf, row -> spans.start()[row], first, count);
            if (entries.length > 0) {
                entries[chunk] = new TimesPassed(hazardOf, followUp::entry, first, count);
            }
            tied[chunk] = new TiedEvents(hazardOf, spans, first, count, kernels);
            for (int i = 0; i < count; i++) {
                events[exits[chunk].interval(i)] += followUp.isEvent(first + i) && !spans.isOpen(first + i) ? 1 : 0;
            }
        }
        competing = rows.trial().competing().isPresent() ? new CompetingEvents(rows, followUp, spans, hazardOf) : null;
        chiSquared = new ContinuousSampler[intervals];
        Arrays.setAll(chiSquared, k -> random.chiSquared(2 * events[k]));
        randomQuantiles = random::uniform;
        placed = new int[intervals];
        atRisk = new double[intervals];
        leaving = new double[intervals];
        increments = new double[intervals];
        before = new double[intervals];
        proposed = new double[intervals];
    }

    @Override
    public void use(double[] parameters) {
        for (StepHazard hazard : strata) {
            double cumulative = 0;
            for (int k = 0, at = hazard.firstInterval; k < hazard.intervals(); k++, at++) {
                before[at] = cumulative;
                increments[at] = hazard.increment(parameters, k);
                cumulative += increments[at];
            }
        }
        for (int chunk = 0; chunk < exposure.length; chunk++) {
            exits[chunk].cumulative(before, increments, exposure[chunk]);
            if (entries.length > 0) {
                entries[chunk].subtractCumulative(before, increments, exposure[chunk]);
            }
            tied[chunk].use(increments);
        }
        if (competing != null) {
            competing.addExposure(increments, exposure);
        }
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        double asExact = pass.run(
                rows.outcome()[chunk], eta, exposure[chunk], rows.shape().rowsIn(chunk), score, weight, lanes);
        return asExact + tied[chunk].correct(eta, score, weight);
    }

    @Override
    public double pass(int number, float[] y, Strip strip) {
        narrow(exposure, number, strip, strip.first);
        double asExact = Poisson.exposed(y, strip.first, strip);
        return asExact + tied[Strip.chunkOf(number)].correct(Strip.start(number), strip);
    }

    @Override
    public void decideWith(Supplier<Acceptance> decisions) {
        acceptance = decisions.get();
    }

    @Override
    public void draw(double[] parameters, Current current, boolean adapting) {
        if (parameters.length == 0) {
            return;
        }
        sumRiskSets(current, randomQuantiles);
        for (int k = 0; k < proposed.length; k++) {
            double variate = chiSquared[k].sample();
            for (int event = 0; event < placed[k]; event++) {
                variate += 2 * random.exponential();
            }
            proposed[k] = variate / atRisk[k];
        }
        boolean moved = false;
        for (StepHazard hazard : strata) {
            rescaleProposed(hazard);
            if (hazard.parameters() > 0
                    && acceptance.accepts(logWeight(hazard, proposed) - logWeight(hazard, increments))) {
                takeProposed(hazard, parameters);
                moved = true;
            }
        }
        if (moved) {
            use(parameters);
            current.reevaluate();
        }
    }

    @Override
    public boolean settle(double[] parameters, Current current) {
        if (parameters.length == 0) {
            return false;
        }
        // Evenly spread quantiles, the same at each call, so that the search for a mode settles.
        int[] count = {0};
        sumRiskSets(current, () -> ++count[0] * GOLDEN_SECTION % 1);
        Arrays.setAll(proposed, k -> (events[k] + placed[k]) / atRisk[k]);
        for (StepHazard hazard : strata) {
            rescaleProposed(hazard);
            // Tied events may all have been placed before an interval, which leaves nobody at risk in it.
            if (Double.isFinite(sum(hazard, proposed))) {
                takeProposed(hazard, parameters);
            }
        }
        use(parameters);
        current.reevaluate();
        return true;
    }

    @Override
    public double maximise(double[] parameters, double value) {
        double sum = value;
        for (StepHazard hazard : strata) {
            sum -= BaselineHazard.PRIOR_EVENTS * Math.log(sum(hazard, increments));
        }
        for (int k = 0; k < events.length; k++) {
            sum += events[k] * Math.log(increments[k]);
        }
        for (TiedEvents chunk : tied) {
            sum += chunk.logBaseline();
        }
        return sum;
    }

    private void sumRiskSets(Current current, DoubleSupplier quantiles) {
        Arrays.fill(placed, 0);
        Arrays.fill(atRisk, 0);
        Arrays.fill(leaving, 0);
        for (int chunk = 0; chunk < exits.length; chunk++) {
            kernels.exp(current.linearPredictor(chunk, scratch), rows.shape().rowsIn(chunk), scratch);
            exits[chunk].addRatios(1, scratch, leaving, atRisk);
            if (entries.length > 0) {
                entries[chunk].addRatios(-1, scratch, leaving, atRisk);
            }
            if (competing != null) {
                competing.addRatios(chunk, scratch, atRisk);
            }
            tied[chunk].place(scratch, increments, quantiles, atRisk, placed);
        }
        if (competing != null) {
            competing.finishRiskSets(atRisk);
        }
        for (StepHazard hazard : strata) {
            double staying = 0;
            for (int at = hazard.firstInterval + hazard.intervals() - 1; at >= hazard.firstInterval; at--) {
                atRisk[at] += staying;
                staying += leaving[at];
            }
        }
    }

    private void rescaleProposed(StepHazard hazard) {
        double level = 0;
        for (int k = 0; k < hazard.intervals(); k++) {
            level += hazard.weight(k) * Math.log(proposed[hazard.firstInterval + k] / hazard.weight(k));
        }
        double factor = Math.exp(-level);
        for (int k = 0; k < hazard.intervals(); k++) {
            proposed[hazard.firstInterval + k] *= factor;
        }
    }

    /** A stratum's conditional density over the proposal's. */
    private double logWeight(StepHazard hazard, double[] candidate) {
        double expected = 0;
        double total = sum(hazard, events);
        for (int at = hazard.firstInterval; at < hazard.firstInterval + hazard.intervals(); at++) {
            expected += candidate[at] * atRisk[at];
            total += placed[at];
        }
        return total * Math.log(expected) - expected - BaselineHazard.PRIOR_EVENTS * Math.log(sum(hazard, candidate));
    }

    private static double sum(StepHazard hazard, double[] values) {
        double sum = 0;
        for (int k = 0; k < hazard.intervals(); k++) {
            sum += values[hazard.firstInterval + k];
        }
        return sum;
    }

    private void takeProposed(StepHazard hazard, double[] parameters) {
        for (int k = 0; k < hazard.parameters(); k++) {
            parameters[hazard.firstParameter + k] = proposed[hazard.firstInterval + k] / hazard.width(k);
        }
    }
}

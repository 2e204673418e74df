package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * The baseline hazard in one chain. Were the intercept free to move, each interval's increment would have a gamma
 * conditional. All are drawn so, and rescaled to leave the intercept where it is, and a Metropolis step allows for that.
 * Before that, each of the {@link TiedEvents} is given a time, which is then forgotten (data augmentation).
 */
final class HazardSteps extends FamilyLikelihood {
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    private final BaselineHazard baseline;
    private final SurvivalPass pass;
    private final Kernels kernels;
    private final Randomness random;
    private final int[][] interval;
    private final double[][] sharePassed;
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
        this.baseline = baseline;
        this.kernels = kernels;
        this.random = random;
        acceptance = new Acceptance(random);
        pass = new SurvivalPass(kernels);
        int intervals = baseline.intervals();
        interval = new int[rows.shape().chunks()][];
        sharePassed = rows.shape().newVector();
        exposure = rows.shape().newVector();
        events = new double[intervals];
        Arrays.setAll(events, k -> BaselineHazard.PRIOR_EVENTS * baseline.weight(k));
        FollowUp followUp = FollowUp.of(rows.trial());
        FollowUp.Spans spans = followUp.spans(baseline);
        tied = new TiedEvents[interval.length];
        for (int chunk = 0; chunk < interval.length; chunk++) {
            interval[chunk] = new int[rows.shape().rowsIn(chunk)];
            tied[chunk] = new TiedEvents(baseline, spans, chunk * RowMatrix.CHUNK, interval[chunk].length, kernels);
            for (int i = 0; i < interval[chunk].length; i++) {
                int row = chunk * RowMatrix.CHUNK + i;
                int k = baseline.intervalOf(spans.start()[row]);
                interval[chunk][i] = k;
                sharePassed[chunk][i] = baseline.sharePassed(k, spans.start()[row]);
                events[k] += followUp.isEvent(row) && !spans.isOpen(row) ? 1 : 0;
            }
        }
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
        double cumulative = 0;
        for (int k = 0; k < increments.length; k++) {
            before[k] = cumulative;
            increments[k] = baseline.increment(parameters, k);
            cumulative += increments[k];
        }
        for (int chunk = 0; chunk < exposure.length; chunk++) {
            int[] last = interval[chunk];
            double[] share = sharePassed[chunk];
            double[] out = exposure[chunk];
            for (int i = 0; i < last.length; i++) {
                out[i] = before[last[i]] + share[i] * increments[last[i]];
            }
            tied[chunk].use(increments);
        }
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        double asExact =
                pass.run(rows.outcome()[chunk], eta, exposure[chunk], interval[chunk].length, score, weight, lanes);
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
        rescaleProposed();
        if (acceptance.accepts(logWeight(proposed) - logWeight(increments))) {
            takeProposed(parameters, current);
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
        rescaleProposed();
        takeProposed(parameters, current);
        return true;
    }

    @Override
    public double maximise(double[] parameters, double value) {
        double sum = value - BaselineHazard.PRIOR_EVENTS * Math.log(SmallVectors.sum(increments));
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
        for (int chunk = 0; chunk < interval.length; chunk++) {
            int[] last = interval[chunk];
            double[] share = sharePassed[chunk];
            kernels.exp(current.linearPredictor(chunk, scratch), last.length, scratch);
            for (int i = 0; i < last.length; i++) {
                leaving[last[i]] += scratch[i];
                atRisk[last[i]] += scratch[i] * share[i];
            }
            tied[chunk].place(scratch, increments, quantiles, atRisk, placed);
        }
        double staying = 0;
        for (int k = atRisk.length - 1; k >= 0; k--) {
            atRisk[k] += staying;
            staying += leaving[k];
        }
    }

    private void rescaleProposed() {
        double level = 0;
        for (int k = 0; k < proposed.length; k++) {
            level += baseline.weight(k) * Math.log(proposed[k] / baseline.weight(k));
        }
        SmallVectors.scale(Math.exp(-level), proposed);
    }

    /** The conditional density over the proposal's. */
    private double logWeight(double[] candidate) {
        double expected = SmallVectors.dot(candidate, atRisk);
        double total = SmallVectors.sum(events);
        for (int count : placed) {
            total += count;
        }
        return total * Math.log(expected)
                - expected
                - BaselineHazard.PRIOR_EVENTS * Math.log(SmallVectors.sum(candidate));
    }

    private void takeProposed(double[] parameters, Current current) {
        for (int k = 0; k < proposed.length; k++) {
            parameters[k] = proposed[k] / baseline.width(k);
        }
        use(parameters);
        current.reevaluate();
    }
}

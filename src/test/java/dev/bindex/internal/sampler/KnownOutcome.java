package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.internal.family.Visit;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogisticDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The outcomes of a trial, with their family's own parameters. The priors, simulators and densities are written from
 * docs/method.md with none of the engine's code.
 */
public final class KnownOutcome {
    /** Unequal, and unrelated to the data, as a prior's must be. */
    private static final double[] WEIGHTS = {0.2, 0.45, 0.35};

    private static final double[] KNOTS = {0.4, 1.5, 3};

    /** The span of each holds a knot. */
    private static final double[] VISITS = {1, 3};

    public final double[] y;
    public final double[] status;

    /** As a draw holds them. */
    public double[] own;

    private final Family family;
    private final int scales;
    private final UniformRandomProvider random;

    private boolean hasVisits;

    /** For two arms. */
    public KnownOutcome(Family family, boolean byArm, int patients, double noise, UniformRandomProvider random) {
        this(family, byArm ? 2 : 1, patients, noise, random);
    }

    /** With typical parameters, and a residual scale of {@code noise}. There is one scale, or one for each arm. */
    public KnownOutcome(Family family, int scales, int patients, double noise, UniformRandomProvider random) {
        this.family = family;
        this.scales = scales;
        this.random = random;
        y = new double[patients];
        status = new double[patients];
        DoubleStream phi = IntStream.rangeClosed(1, scales).mapToDouble(k -> k * noise * noise);
        own = switch (family) {
            case BINOMIAL, POISSON -> new double[0];
            case GAUSSIAN -> phi.toArray();
            case STUDENT -> DoubleStream.concat(phi, DoubleStream.of(4)).toArray();
            case NEGATIVE_BINOMIAL -> new double[] {1.5};
            case SURVIVAL -> new double[] {0.9, 0.3, 0.5};
            case ORDINAL -> new double[] {-1.3, -0.2, 1};
        };
    }

    /** From now on, most times to an event are those of the next visit, and patients leave only at visits. */
    public void scheduleVisits() {
        hasVisits = true;
    }

    public void drawFromPrior() {
        own = switch (family) {
            case BINOMIAL, POISSON -> own;
            case GAUSSIAN, STUDENT ->
                IntStream.range(0, own.length)
                        .mapToDouble(j -> j < scales ? 0.01 / gamma(1) : 1 + gamma(2) / 0.1)
                        .toArray();
            case NEGATIVE_BINOMIAL -> new double[] {Math.exp(1 + 3 * normal())};
            case SURVIVAL -> drawHazards();
            case ORDINAL -> drawCuts();
        };
    }

    private double[] drawHazards() {
        double[] shares =
                Arrays.stream(WEIGHTS).map(weight -> gamma(2 * weight)).toArray();
        double level = IntStream.range(0, 3)
                .mapToDouble(k -> WEIGHTS[k] * Math.log(shares[k] / WEIGHTS[k]))
                .sum();
        return IntStream.range(0, 3)
                .mapToDouble(k -> shares[k] / Math.exp(level) / (KNOTS[k] - start(k)))
                .toArray();
    }

    private double[] drawCuts() {
        double first = gamma(1) / 0.25;
        double span = first + gamma(1) / 0.25;
        double mean = WEIGHTS[1] * first + WEIGHTS[2] * span;
        return new double[] {-mean, first - mean, span - mean};
    }

    public void simulate(int i, double eta, boolean treated) {
        simulate(i, eta, treated ? 1 : 0);
    }

    /** Draws one patient's outcome. */
    public void simulate(int i, double eta, int arm) {
        double mean = Math.exp(Math.min(eta, 20));
        y[i] = switch (family) {
            case BINOMIAL -> random.nextDouble() < logistic(eta) ? 1 : 0;
            case POISSON -> PoissonSampler.of(random, mean).sample();
            case GAUSSIAN -> eta + Math.sqrt(phi(own, arm)) * normal();
            case STUDENT -> eta + normal() * Math.sqrt(phi(own, arm) * degrees(own) / (2 * gamma(degrees(own) / 2)));
            case NEGATIVE_BINOMIAL ->
                PoissonSampler.of(random, Math.max(1e-300, Math.min(1e9, mean * gamma(own[0]) / own[0])))
                        .sample();
            case SURVIVAL -> followUp(i, Math.exp(eta));
            case ORDINAL ->
                rank(eta + LogisticDistribution.of(0, 1).createSampler(random).sample());
        };
    }

    private double rank(double latent) {
        return 1 + (double) Arrays.stream(own).filter(cut -> latent > cut).count();
    }

    /** For a patient who is free of the event at a time; infinite if it never comes. */
    public double eventTime(double ratio, double from) {
        double time = Double.POSITIVE_INFINITY;
        for (int k = 2; k >= 0; k--) {
            double inInterval = Math.max(from, start(k)) + gamma(1) / (own[k] * ratio);
            time = inInterval < KNOTS[k] ? inInterval : time;
        }
        return time;
    }

    /** Draws afresh the time of a patient who enters late. */
    public void followFrom(int i, double eta, double entry) {
        double censored = Math.min(KNOTS[2], entry + 4 * random.nextDouble());
        double time = eventTime(Math.exp(eta), entry);
        status[i] = time <= censored ? 1 : 0;
        y[i] = Math.min(time, censored);
    }

    private double followUp(int i, double ratio) {
        double censored = Math.min(KNOTS[2], 6 * random.nextDouble());
        double time = eventTime(ratio, 0);
        if (hasVisits) {
            censored = VISITS[censored < VISITS[0] ? 0 : 1];
            time = time < censored && random.nextDouble() < 0.6 ? VISITS[time <= VISITS[0] ? 0 : 1] : time;
        }
        status[i] = time <= censored ? 1 : 0;
        return Math.min(time, censored);
    }

    /** Whether the engine would fit these outcomes with this shape. Redrawing on the data alone leaves every posterior as it is. */
    public boolean isUsable(double largest) {
        long distinct = Arrays.stream(y).distinct().count();
        return switch (family) {
            case ORDINAL -> distinct == 4;
            case SURVIVAL ->
                IntStream.range(0, 3)
                        .allMatch(k -> IntStream.range(0, y.length)
                                .anyMatch(i -> status[i] == 1 && y[i] > start(k) && y[i] <= KNOTS[k]));
            default -> distinct > 1 && Arrays.stream(y).max().orElseThrow() <= largest;
        };
    }

    /** Whether each interval has this many events that were not found at a visit. */
    public boolean hasExactEvents(int fewest) {
        return IntStream.range(0, 3)
                .allMatch(k -> IntStream.range(0, y.length)
                                .filter(i -> status[i] == 1 && y[i] > start(k) && y[i] < KNOTS[k] && y[i] != VISITS[0])
                                .count()
                        >= fewest);
    }

    public Trial.Builder trial() {
        Trial.Builder trial = Trial.builder().outcome(y);
        return family == Family.SURVIVAL ? trial.status(status) : trial;
    }

    /** The visits change nothing in a trial whose times are all exact. */
    public static OutcomeShape shape(Family family) {
        List<Double> weights = Arrays.stream(WEIGHTS).boxed().toList();
        return switch (family) {
            case SURVIVAL ->
                new OutcomeShape(
                        List.of(),
                        Arrays.stream(KNOTS).boxed().toList(),
                        weights,
                        2,
                        true,
                        List.of(new Visit(0, VISITS[0], 0), new Visit(VISITS[0], VISITS[1], 0)),
                        List.of(),
                        false);
            case ORDINAL -> new OutcomeShape(List.of("1", "2", "3", "4"), List.of(1.0, 2.0, 3.0, 4.0), weights, 0);
            default -> OutcomeShape.NONE;
        };
    }

    public static double[] ownIn(double[] draw, DrawLayout layout) {
        return layout.familyBlocks().stream()
                .mapToDouble(block -> draw[block.start()])
                .toArray();
    }

    public double logLikelihood(int i, double eta, boolean treated, double[] at) {
        return logLikelihood(i, eta, treated ? 1 : 0, at);
    }

    /** Less the part that no parameter changes. */
    public double logLikelihood(int i, double eta, int arm, double[] at) {
        double error = y[i] - eta;
        return switch (family) {
            case BINOMIAL -> y[i] * eta - Math.log1p(Math.exp(eta));
            case POISSON -> y[i] * eta - Math.exp(eta);
            case GAUSSIAN -> -0.5 * (error * error / phi(at, arm) + Math.log(phi(at, arm)));
            case STUDENT ->
                TDistribution.of(degrees(at)).logDensity(error / Math.sqrt(phi(at, arm)))
                        - 0.5 * Math.log(phi(at, arm));
            case NEGATIVE_BINOMIAL ->
                LogGamma.value(y[i] + at[0])
                        - LogGamma.value(at[0])
                        + y[i] * (eta - Math.log(at[0]))
                        - (y[i] + at[0]) * Math.log1p(Math.exp(eta) / at[0]);
            case SURVIVAL -> survival(i, eta, at);
            case ORDINAL ->
                Math.log((y[i] == 1 ? 1 : logistic(eta - at[(int) y[i] - 2]))
                        - (y[i] == 4 ? 0 : logistic(eta - at[(int) y[i] - 1])));
        };
    }

    private double survival(int i, double eta, double[] hazards) {
        if (hasVisits && status[i] == 1 && (y[i] == VISITS[0] || y[i] == VISITS[1])) {
            double before = cumulative(y[i] == VISITS[0] ? 0 : VISITS[0], hazards) * Math.exp(eta);
            return Math.log(-Math.expm1(before - cumulative(y[i], hazards) * Math.exp(eta))) - before;
        }
        double sum = 0;
        for (int k = 0; k < 3 && y[i] > start(k); k++) {
            sum -= hazards[k] * Math.exp(eta) * (Math.min(y[i], KNOTS[k]) - start(k));
            sum += y[i] <= KNOTS[k] ? status[i] * (eta + Math.log(hazards[k])) : 0;
        }
        return sum;
    }

    private static double cumulative(double time, double[] hazards) {
        return IntStream.range(0, 3)
                .mapToDouble(k -> hazards[k] * Math.max(0, Math.min(time, KNOTS[k]) - start(k)))
                .sum();
    }

    private double phi(double[] at, int arm) {
        return at[scales == 1 ? 0 : arm];
    }

    private static double degrees(double[] at) {
        return at[at.length - 1];
    }

    private static double start(int interval) {
        return interval == 0 ? 0 : KNOTS[interval - 1];
    }

    private static double logistic(double value) {
        return 1 / (1 + Math.exp(-value));
    }

    private double gamma(double shape) {
        return GammaDistribution.of(shape, 1).createSampler(random).sample();
    }

    private double normal() {
        return ZigguratSampler.NormalizedGaussian.of(random).sample();
    }
}

package dev.bindex.internal.family;

import dev.bindex.model.Trial;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Ways in which a trial sees its events. Times are in months, and the true ones are Weibull with proportional hazards. */
public enum Schedule {
    THREE_VISITS(1, 0, 0, 0, false, 6, 12, 18),
    UNEVEN_VISITS(0.7, 0, 0, 0, true, 1, 3, 6, 12, 24),
    SCANS_AND_DEATHS(1, 0.15, 0.01, 0, false, 6, 12, 18, 24),
    HALF_EXACT(1.6, 0.5, 0.01, 0, true, 6, 12, 18, 24),
    DEATHS_BY_MONTH(1, 0.15, 1, 0, true, 4, 8, 12, 16, 20),
    DRIFTING_VISITS(1, 0, 1 / 30.0, 0.12, true, 6, 12, 18),
    DRIFTING_AND_DEATHS(1.3, 0.2, 1 / 30.0, 0.12, true, 6, 12, 18, 24),
    WHOLE_MONTHS(1, 1, 1, 0, true, 24),
    WHOLE_DAYS(0.7, 1, 1 / 30.0, 0, true, 24),
    UNTIED(1.3, 1, 0, 0, true, 24);

    /** A typical patient in the control arm has a cumulative hazard of 1 by this time. */
    static final double SCALE = 6;

    private final double shape;
    private final double exactShare;
    private final double rounding;

    /** The sd of a patient's day about the visit's. */
    private final double drift;

    /** Whether a patient may leave between visits, and is then censored on leaving. */
    private final boolean dropout;

    @SuppressWarnings("ImmutableEnumChecker") // Never modified.
    final int[] visits;

    Schedule(double shape, double exactShare, double rounding, double drift, boolean dropout, int... visits) {
        this.shape = shape;
        this.exactShare = exactShare;
        this.rounding = rounding;
        this.drift = drift;
        this.dropout = dropout;
        this.visits = visits;
    }

    public Trial simulate(int patients, double effect, long seed) {
        return simulate(patients, effect, effect, seed).build();
    }

    /** The log hazard ratio is {@code early} up to {@link #SCALE}, and {@code late} after it. */
    Trial.Builder simulate(int patients, double early, double late, long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] age = normal.samples(patients).toArray();
        double[] marker = normal.samples(patients).toArray();
        double[] treated = IntStream.range(0, patients).mapToDouble(i -> i % 2).toArray();
        double[] time = new double[patients];
        double[] status = new double[patients];
        for (int i = 0; i < patients; i++) {
            double needed = -Math.log(1 - random.nextDouble()) / Math.exp(0.45 * age[i] + 0.35 * marker[i]);
            double first = Math.exp(early * treated[i]);
            double reached = needed < first ? needed / first : 1 + (needed - first) / Math.exp(late * treated[i]);
            double event = SCALE * Math.pow(reached, 1 / shape);
            double seen = random.nextDouble() < exactShare ? event : Double.POSITIVE_INFINITY;
            double lastVisit = 0;
            for (int visit : visits) {
                lastVisit = visit + drift * normal.sample();
                seen = event <= lastVisit ? Math.min(seen, lastVisit) : seen;
            }
            double leaves = Math.min(lastVisit, dropout ? 60 * random.nextDouble() : Double.POSITIVE_INFINITY);
            status[i] = seen <= leaves ? 1 : 0;
            time[i] = recorded(Math.min(seen, leaves), status[i] == 1);
        }
        return Trial.builder()
                .outcome(time)
                .status(status)
                .treated(treated)
                .index("age", age)
                .index("marker", marker);
    }

    /** An event has the end of its day or month, and a censored time that of the last whole one. */
    private double recorded(double time, boolean event) {
        return rounding == 0
                ? time
                : rounding * (event ? Math.ceil(time / rounding - 1e-9) : Math.floor(time / rounding + 1e-9));
    }

    /** The true risk by a time in the control arm, over a trial's patients. */
    double controlRisk(Trial trial, double time) {
        return IntStream.range(0, trial.size())
                .mapToDouble(i -> 0.45 * trial.covariate("age").get(i)
                        + 0.35 * trial.covariate("marker").get(i))
                .map(eta -> -Math.expm1(-Math.pow(time / SCALE, shape) * Math.exp(eta)))
                .average()
                .orElseThrow();
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * A trial drawn from the exact model's prior, written from the model's definition with none of the engine's code.
 * Seeds take turns at continuous or few-valued covariates, a flat or directed prior, and small or larger trials, so
 * that the grid, the merged rows and the sign step all take part.
 */
final class PriorTrial implements KnownTruth {
    static final int BASIS = 11;
    static final List<String> QUANTITIES = List.of(
            "log_likelihood",
            "contrast_typical",
            "contrast_extreme",
            "average_effect",
            "beta1",
            "beta1_beta2",
            "intercept",
            "m_continuous",
            "m_rare_level",
            "tau1",
            "tau2",
            "first_own_or_gamma_mid",
            "last_own_or_gamma_low");

    static final List<String> GAP_QUANTITIES = Stream.concat(
                    QUANTITIES.stream(),
                    Stream.of("gap_level", "gap_slope", "contrast_in_gap", "drawn_average", "drawn_sd"))
            .toList();

    private static final int P = 3;
    private static final double CONCENTRATION = 3;

    private final Trial trial;
    private final Prior prior;
    private final double[] truth;

    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final int n;
    private final double meanIntercept;
    private final boolean directed;
    private final double[][] x;
    private final double[] rare;
    private final double[] treated;
    private final KnownOutcome outcome;
    /** The last rows lack the first covariate, which is 0 there; 0 for no gap. */
    private final int lacking;
    /** Where a draw has the gap's level and its two slopes. */
    private final int gapAt;

    PriorTrial(Family family, boolean fewEvents, int seed) {
        this(family, fewEvents, false, seed);
    }

    PriorTrial(Family family, boolean fewEvents, boolean withGap, int seed) {

        random = RandomSource.XO_SHI_RO_256_PP.create(
                1000L * seed + family.name().length());
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        boolean fewValued = seed % 3 == 0;
        directed = seed % 2 == 0;
        n = fewEvents ? 30 : seed % 5 < 3 ? 80 : 400;
        meanIntercept = fewEvents ? -2.5 : -0.5;
        lacking = withGap ? 3 * n / 8 : 0;
        x = new double[P][n];
        for (double[] column : x) {
            Arrays.setAll(column, i -> fewValued ? random.nextInt(3) : normal.sample() + 0.5 * x[0][i]);
            int measured = column == x[0] ? n - lacking : n;
            double mean = Arrays.stream(column, 0, measured).average().orElseThrow();
            double sd = Math.sqrt(Arrays.stream(column, 0, measured)
                    .map(v -> (v - mean) * (v - mean))
                    .average()
                    .orElseThrow());
            Arrays.setAll(column, i -> i < measured ? (column[i] - mean) / sd : 0);
        }
        rare = IntStream.range(0, n).mapToDouble(i -> i < 4 ? 1 : 0).toArray();
        treated = IntStream.range(0, n).mapToDouble(i -> i % 5 < 2 ? 1 : 0).toArray();
        outcome = new KnownOutcome(family, false, n, 1, random);
        if (seed % 7 < 4) {
            outcome.scheduleVisits();
        }
        DrawLayout layout = new DrawLayout(
                List.of("a", "b", "c"),
                List.of("a", "rare"),
                ModelSettings.defaults(family, Method.EXACT, seed).withShape(KnownOutcome.shape(family)));
        gapAt = layout.size();
        truth = new double[gapAt + (withGap ? P : 0)];

        do {
            drawTruth(layout);
            double[] eta = eta(truth, layout, contrasts(truth, layout));
            for (int i = 0; i < n; i++) {
                outcome.simulate(i, eta[i], treated[i] == 1);
            }
        } while (!outcome.isUsable(1e6));
        Trial.Builder built = outcome.trial()
                .treated(treated)
                .index("a", x[0])
                .index("b", x[1])
                .index("c", x[2])
                .main("a", x[0])
                .main("rare", rare);
        if (withGap) {
            built.gap(
                    "no a",
                    IntStream.range(0, n)
                            .mapToDouble(i -> i < n - lacking ? 0 : 1)
                            .toArray(),
                    List.of("a"));
        }
        trial = built.build();
        Prior onMain = Prior.defaults()
                .withMainEffects(List.of(Trial.INTERCEPT, "a"), new double[] {meanIntercept, 0.2}, new double[][] {
                    {1, 0}, {0, 0.25}
                });
        prior = directed ? onMain.withDirection(Map.of("a", 1.0), CONCENTRATION) : onMain;
    }

    private void drawTruth(DrawLayout layout) {
        do {
            double[] z = normal.samples(P).toArray();
            double length = Math.sqrt(Arrays.stream(z).map(v -> v * v).sum());
            for (int j = 0; j < P; j++) {
                truth[j] = z[j] / length;
            }
        } while (directed && random.nextDouble() > Math.exp(CONCENTRATION * (truth[0] - 1)));
        double tau1 = 0.5 * Math.abs(normal.sample());
        double tau2 = 2 * Math.abs(normal.sample());
        layout.curve().write(drawCurve(tau1, tau2, normal), truth);
        truth[layout.main().start()] = meanIntercept + normal.sample();
        truth[layout.main().start() + 1] = 0.2 + 0.5 * normal.sample();
        truth[layout.main().start() + 2] = 2.5 * normal.sample();
        outcome.drawFromPrior();
        System.arraycopy(outcome.own, 0, truth, layout.main().end(), outcome.own.length);
        truth[layout.curveScales().get(0).start()] = tau1;
        truth[layout.curveScales().get(1).start()] = tau2;
        if (lacking > 0) {
            truth[gapAt] = normal.sample();
            truth[gapAt + 1] = 0.5 / Math.sqrt(2) * normal.sample();
            truth[gapAt + 2] = 0.5 / Math.sqrt(2) * normal.sample();
            // The prior on the curve's level is of the curve plus the gap's mean effect.
            layout.curve().positions().forEach(j -> truth[j] -= truth[gapAt] * lacking / n);
        }
        DoubleSummaryStatistics effects =
                Arrays.stream(contrasts(truth, layout)).summaryStatistics();
        truth[layout.averageEffect().start()] = effects.getAverage();
        truth[layout.effectSd().start()] = Math.sqrt(Arrays.stream(contrasts(truth, layout))
                .map(v -> (v - effects.getAverage()) * (v - effects.getAverage()))
                .average()
                .orElseThrow());
    }

    static double[] drawCurve(double tau1, double tau2, ZigguratSampler.NormalizedGaussian normal) {
        double[] k = IntStream.range(0, BASIS).mapToDouble(j -> knot(j + 2)).toArray();
        double[] e = normal.samples(BASIS).toArray();
        double level = Arrays.stream(e).average().orElseThrow();
        double slope = IntStream.range(0, BASIS).mapToDouble(j -> e[j] * k[j]).sum()
                / Arrays.stream(k).map(v -> v * v).sum();
        double e1 = normal.sample();
        double e2 = normal.sample();
        return IntStream.range(0, BASIS)
                .mapToDouble(j -> 2 * e1 + tau1 * e2 * k[j] + tau2 * (e[j] - level - slope * k[j]))
                .toArray();
    }

    static double knot(int j) {
        return -3 + 6.0 / (BASIS - 3) * (j - 3);
    }

    /** The cardinal cubic B-spline at a distance from its centre, in knot intervals. */
    static double spline(double distance) {
        double outer = Math.max(0, 2 - Math.abs(distance));
        double inner = Math.max(0, 1 - Math.abs(distance));
        return (outer * outer * outer - 4 * inner * inner * inner) / 6;
    }

    private double[] contrasts(double[] draw, DrawLayout layout) {
        double[] values = new double[n];
        double squares = 0;
        for (int i = 0; i < n; i++) {
            values[i] = x[0][i] * draw[0] + x[1][i] * draw[1] + x[2][i] * draw[2];
            // The index's sd comes from the covariates' correlations, and the gap has narrowed the first one's sd.
            double rescaled = values[i] + x[0][i] * draw[0] * (Math.sqrt((double) n / (n - lacking)) - 1);
            squares += rescaled * rescaled;
        }
        for (int i = 0; i < n; i++) {
            double u = Math.max(-3, Math.min(3, values[i] / Math.sqrt(squares / n)));
            values[i] = 0;
            for (int j = 0; j < BASIS; j++) {
                values[i] += draw[layout.curve().start() + j] * spline((u - knot(j + 2)) * (BASIS - 3) / 6);
            }
        }
        for (int j = 0; j < P && lacking > 0; j++) {
            double centre = Arrays.stream(x[j], n - lacking, n).average().orElseThrow();
            for (int i = n - lacking; i < n; i++) {
                values[i] += draw[gapAt + j] * (j == 0 ? 1 : x[j][i] - centre);
            }
        }
        return values;
    }

    private double[] eta(double[] draw, DrawLayout layout, double[] contrasts) {
        int m = layout.main().start();
        double[] eta = new double[n];
        Arrays.setAll(
                eta,
                i -> draw[m]
                        + draw[m + 1] * x[0][i]
                        + draw[m + 2] * (rare[i] - 4.0 / n)
                        + (treated[i] - 0.4) * contrasts[i]);
        return eta;
    }

    @Override
    public Trial trial() {
        return trial;
    }

    @Override
    public Prior prior() {
        return prior;
    }

    @Override
    public double[] trueQuantities(DrawLayout layout) {
        return quantities(truth, layout);
    }

    @Override
    public double[] quantities(double[] draw, DrawLayout layout) {
        double[] contrasts = contrasts(draw, layout);
        double[] eta = eta(draw, layout, contrasts);
        double[] own = KnownOutcome.ownIn(draw, layout);
        double logLikelihood = 0;
        int extreme = 0;
        for (int i = 0; i < n; i++) {
            extreme = x[1][i] > x[1][extreme] ? i : extreme;
            logLikelihood += outcome.logLikelihood(i, eta[i], treated[i] == 1, own);
        }
        int m = layout.main().start();
        // Under a flat prior the sampler does not visit both signs.
        double[] usual = {
            logLikelihood,
            contrasts[10],
            contrasts[extreme],
            Arrays.stream(contrasts).average().orElseThrow(),
            directed ? draw[0] : Math.abs(draw[0]),
            draw[0] * draw[1],
            draw[m],
            draw[m + 1],
            draw[m + 2],
            draw[layout.curveScales().get(0).start()],
            draw[layout.curveScales().get(1).start()],
            own.length > 0 ? own[0] : draw[layout.curve().start() + BASIS / 2],
            own.length > 1
                    ? own[own.length - 1]
                    : draw[layout.curve().start() + (directed || draw[0] > 0 ? 2 : BASIS - 3)]
        };
        if (lacking == 0) {
            return usual;
        }
        DoubleStream ofGap = DoubleStream.of(
                draw[gapAt],
                draw[gapAt + 1],
                contrasts[n - 1],
                draw[layout.averageEffect().start()],
                draw[layout.effectSd().start()]);
        return DoubleStream.concat(Arrays.stream(usual), ofGap).toArray();
    }
}

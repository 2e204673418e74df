package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.family.HazardShape;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.model.Family;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/**
 * A trial with late entry, competing events, strata or effects by group, drawn from the prior as docs/method.md and
 * docs/groups.md state it, with none of the engine's code. The second covariate differs only between the groups.
 */
final class LaidOutPriorTrial implements KnownTruth {
    static final List<String> QUANTITIES = List.of(
            "contrast",
            "average_effect",
            "intercept",
            "m_first",
            "m_last",
            "first_own_or_beta1",
            "last_own_or_beta1_beta2",
            "group_sd",
            "group_effect_sd",
            "group_effect",
            "contrast_in_group");

    private static final int ROWS = 144;
    private static final int GROUPS = 6;
    private static final int BASIS = PriorTrial.BASIS;
    private static final double LAST_KNOT = 3;

    /** A fit's own knots leave events in every interval. Under these fixed ones, the hazard of an empty one hardly mixes. */
    private static final int FEWEST_EVENTS = 3;

    /** Each arm's place, for up to three arms: the corners of a triangle with sides of 1. */
    private static final double[][] CORNERS = {{0, 0}, {1, 0}, {0.5, Math.sqrt(0.75)}};

    private final Regime regime;
    private final Family family;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final int arms;
    private final int strata;
    private final boolean grouped;
    private final double[][] x = new double[2][ROWS];
    private final int[] arm = new int[ROWS];
    private final double[] entry = new double[ROWS];
    private final double[] competing = new double[ROWS];

    /** One for each stratum, which holds only its own rows. */
    private final List<KnownOutcome> outcomes;

    private final KnownOutcome all;
    private boolean misread;

    private double[] truth = new double[0];

    LaidOutPriorTrial(Regime regime, Family family, int seed) {
        this.regime = regime;
        this.family = family;
        random = RandomSource.XO_SHI_RO_256_PP.create(
                1000L * seed + regime.name().length());
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        arms = regime == Regime.GROUP_EFFECTS_OF_ARMS ? 3 : 2;
        strata = regime == Regime.STRATA ? 2 : 1;
        grouped = regime == Regime.GROUP_EFFECTS || arms > 2;
        double[] ofGroup = normal.samples(GROUPS).toArray();
        for (int i = 0; i < ROWS; i++) {
            // In one trial in three the groups fix the whole index.
            x[0][i] = grouped && seed % 3 == 0 ? group(i) : normal.sample();
            x[1][i] = ofGroup[group(i)];
            arm[i] = stratum(i) == 0 ? i % arms : Math.min(1, i % 3);
        }
        for (double[] column : x) {
            double mean = Moments.mean(column);
            double sd = Math.sqrt(Arrays.stream(column)
                            .map(value -> (value - mean) * (value - mean))
                            .sum()
                    / ROWS);
            Arrays.setAll(column, i -> (column[i] - mean) / sd);
        }
        outcomes = Stream.generate(() -> new KnownOutcome(family, false, ROWS, 1, random))
                .limit(strata)
                .toList();
        all = new KnownOutcome(family, false, ROWS, 1, random);
        if (strata > 1 && seed % 2 == 0) {
            outcomes.forEach(KnownOutcome::scheduleVisits);
        }
        do {
            draw();
        } while (!outcomes.stream()
                .allMatch(each -> each.isUsable(300) && (strata == 1 || each.hasExactEvents(FEWEST_EVENTS))));
    }

    private static int group(int row) {
        return row * GROUPS / ROWS;
    }

    private boolean competes() {
        return regime == Regime.COMPETING_EVENTS || regime == Regime.COMPETING_AND_CENSORED;
    }

    private int stratum(int row) {
        return row * strata / ROWS;
    }

    private void draw() {
        double angle = 2 * Math.PI * random.nextDouble();
        double[] beta = {Math.cos(angle), Math.sin(angle)};
        double tau1 = 0.5 * Math.abs(normal.sample());
        double tau2 = 2 * Math.abs(normal.sample());
        double[] groupSd = {grouped ? KnownGroups.drawSd(normal) : 0, grouped ? KnownGroups.drawSd(normal) : 0};
        double[][] curves = {PriorTrial.drawCurve(tau1, tau2, normal), PriorTrial.drawCurve(tau1, tau2, normal)};
        double[][] effects = {
            normal.samples(GROUPS).toArray(), normal.samples(GROUPS).toArray()
        };
        double[] intercepts = normal.samples(GROUPS).toArray();
        double[] m = normal.samples(2 + strata).toArray();
        outcomes.forEach(KnownOutcome::drawFromPrior);
        double[][] contrasts = new double[arms][];
        Arrays.setAll(contrasts, each -> contrasts(beta, inArm(each, curves)));
        double[][] ofGroups = new double[arms][];
        Arrays.setAll(
                ofGroups,
                each -> Arrays.stream(inArm(each, effects))
                        .map(z -> groupSd[1] * z)
                        .toArray());
        for (int i = 0; i < ROWS; i++) {
            double eta = m[0]
                    + m[1] * x[0][i]
                    + m[2] * x[1][i]
                    + groupSd[0] * intercepts[group(i)]
                    + (strata > 1 ? m[3] * (stratum(i) - 0.5) : 0);
            for (int each = 1; each < arms; each++) {
                double chance = stratum(i) == 0 ? 1.0 / arms : 2.0 / 3;
                eta += ((arm[i] == each ? 1 : 0) - chance) * (contrasts[each][i] + ofGroups[each][group(i)]);
            }
            observe(i, eta);
        }
        double[] own = outcomes.stream()
                .limit(family == Family.SURVIVAL ? strata : 1)
                .flatMapToDouble(each -> Arrays.stream(each.own))
                .toArray();
        truth = quantities(beta, contrasts[arms - 1], m, own, groupSd, ofGroups[arms - 1][0]);
    }

    private static double[] inArm(int arm, double[][] byContrast) {
        return IntStream.range(0, byContrast[0].length)
                .mapToDouble(j -> CORNERS[arm][0] * byContrast[0][j] + CORNERS[arm][1] * byContrast[1][j])
                .toArray();
    }

    private void observe(int i, double eta) {
        KnownOutcome outcome = outcomes.get(stratum(i));
        outcome.simulate(i, eta, arm[i] == 1);
        if (regime == Regime.LATE_ENTRY) {
            entry[i] = i % 3 == 0 ? 0 : 2 * random.nextDouble();
            outcome.followFrom(i, eta, entry[i]);
        } else if (competes()) {
            // The hazard ends at the last knot, so a patient who gets that far never has the event, and has the other.
            double event = outcome.eventTime(Math.exp(eta), 0);
            double time = event < LAST_KNOT ? event : 4 * random.nextDouble();
            double censored =
                    regime == Regime.COMPETING_EVENTS ? LAST_KNOT : Math.min(LAST_KNOT, 6 * random.nextDouble());
            outcome.y[i] = Math.min(time, censored);
            outcome.status[i] = event <= censored ? 1 : 0;
            competing[i] = event > time && time <= censored ? 1 : 0;
        }
        all.y[i] = outcome.y[i];
        all.status[i] = outcome.status[i];
    }

    private double[] contrasts(double[] beta, double[] gamma) {
        double[] index = IntStream.range(0, ROWS)
                .mapToDouble(i -> beta[0] * x[0][i] + beta[1] * x[1][i])
                .toArray();
        double sd = Math.sqrt(Arrays.stream(index).map(value -> value * value).sum() / ROWS);
        return Arrays.stream(index)
                .map(value -> Math.max(-3, Math.min(3, value / sd)))
                .map(u -> IntStream.range(0, BASIS)
                        .mapToDouble(j -> gamma[j] * PriorTrial.spline((u - PriorTrial.knot(j + 2)) * (BASIS - 3) / 6))
                        .sum())
                .toArray();
    }

    private double[] quantities(
            double[] beta, double[] contrast, double[] m, double[] own, double[] groupSd, double ofGroup) {
        double[] each = {
            contrast[0],
            Moments.mean(contrast),
            m[0],
            m[1],
            m[m.length - 1],
            own.length > 0 ? own[0] : Math.abs(beta[0]),
            own.length > 1 ? own[own.length - 1] : beta[0] * beta[1],
            groupSd[0],
            groupSd[1],
            ofGroup,
            contrast[0] + ofGroup
        };
        return Arrays.copyOf(each, grouped ? each.length : QUANTITIES.indexOf("group_sd"));
    }

    @Override
    public Trial trial() {
        Trial.Builder trial = all.trial()
                .arms(arm, Arrays.copyOf(new String[] {"a", "b", "c"}, arms))
                .index("x0", x[0])
                .index("x1", x[1]);
        if (grouped) {
            trial.group("g", labels(LaidOutPriorTrial::group)).effectBy("g");
        }
        if (misread) {
            return (strata > 1 ? trial.strata("s", labels(row -> row / 2 % 2)) : trial).build();
        }
        return (switch (regime) {
                    case LATE_ENTRY -> trial.entry(entry);
                    case COMPETING_EVENTS, COMPETING_AND_CENSORED -> trial.competing(competing);
                    case STRATA -> trial.strata("s", labels(this::stratum));
                    default -> trial;
                })
                .build();
    }

    /** From now on, its trial lacks its entries or its competing events, or has its strata mixed up. */
    void misread() {
        misread = true;
    }

    private static String[] labels(IntUnaryOperator ofRow) {
        return IntStream.range(0, ROWS).map(ofRow).mapToObj(String::valueOf).toArray(String[]::new);
    }

    /** Standard normal on the model's scale, where the stratum's indicator is centred. */
    @Override
    public Prior prior() {
        List<String> names = List.of(Trial.INTERCEPT, "x0", "x1", "s=1").subList(0, 2 + strata);
        double[][] covariance = new double[names.size()][names.size()];
        for (int j = 0; j < covariance.length; j++) {
            covariance[j][j] = 1;
        }
        if (strata > 1) {
            covariance[0][0] = 1.25;
            covariance[0][3] = covariance[3][0] = -0.5;
        }
        return Prior.defaults().withMainEffects(names, new double[names.size()], covariance);
    }

    @Override
    public OutcomeShape shape(Family fitted) {
        OutcomeShape one = KnownOutcome.shape(fitted);
        return fitted != Family.SURVIVAL
                ? one
                : new OutcomeShape(
                        List.of(),
                        one.points(),
                        one.weights(),
                        one.horizon(),
                        true,
                        one.visits(),
                        Collections.nCopies(strata, new HazardShape(0, one.points(), one.weights(), true)),
                        competes());
    }

    @Override
    public double[] trueQuantities(DrawLayout layout) {
        return truth;
    }

    @Override
    public double[] quantities(double[] draw, DrawLayout layout) {
        DrawLayout last = layout.comparisons().get(arms - 2);
        Function<@Nullable ParameterBlock, double[]> values = block -> block == null
                ? new double[1]
                : block.positions().mapToDouble(j -> draw[j]).toArray();
        double[] beta = values.apply(last.direction());
        return quantities(
                beta,
                contrasts(beta, values.apply(last.curve())),
                values.apply(last.main()),
                KnownOutcome.ownIn(draw, layout),
                new double[] {values.apply(last.groupSd())[0], values.apply(last.groupEffectSd())[0]},
                values.apply(last.groupEffects())[0]);
    }
}

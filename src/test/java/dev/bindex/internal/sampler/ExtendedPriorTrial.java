package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/**
 * A trial drawn from the prior of a model of any width and with any extensions, written from docs/method.md with none of
 * the engine's code. Its quantities do not depend on the order of the terms.
 */
final class ExtendedPriorTrial implements KnownTruth {
    static final List<String> QUANTITIES = List.of(
            "log_likelihood",
            "contrast_typical",
            "contrast_extreme",
            "average_effect",
            "effect_sd",
            "main_extreme",
            "intercept",
            "m_first",
            "m_size",
            "covariates_used",
            "weight_of_first",
            "own_ratio_or_m_last",
            "curvature",
            "group_sd",
            "second_group_sd",
            "third_group_sd");

    /** With additive terms, these come before the groups' sds. */
    static final List<String> ADDITIVE_QUANTITIES = Stream.of(
                    QUANTITIES.subList(0, QUANTITIES.indexOf("group_sd")),
                    List.of(
                            "main_lines",
                            "main_lines_size",
                            "main_lines_bends",
                            "effect_lines",
                            "effect_lines_size",
                            "effect_lines_bends",
                            "group_sd"))
            .flatMap(List::stream)
            .toList();

    private static final int BASIS = PriorTrial.BASIS;
    private static final double CONCENTRATION = 2;
    private static final int PROGNOSTIC = -1;

    /** u = slope * x'direction + shift. A curve belongs to one arm, or is prognostic. */
    private record Curve(int arm, List<Double> direction, double slope, double shift, List<Double> gamma) {}

    /** The additive terms of the main effect and of the contrast. */
    private record Lines(List<double[]> main, List<List<double[]>> effects) {}

    private final KnownLines mainLines = new KnownLines(false);
    private final KnownLines effectLines = new KnownLines(true);
    private Lines lines = new Lines(List.of(), List.of());

    private final Family family;
    private final Extensions extensions;
    /** It knows only the guarded model that has several sparse terms, and additive ones on both sides. */
    private final boolean guarded;

    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final int n;
    private final int p;
    private final boolean directed;
    private final double[][] x;
    private final int arms;
    private final int[] arm;
    private final double[] shares;
    private final KnownOutcome outcome;
    private final List<Curve> curves = new ArrayList<>();
    /** For each term, what its curves do not show. */
    private final List<IndexParameters> hidden = new ArrayList<>();

    private IndexParameters lastDrawn;
    private double mainSd;

    private final double[] m;
    private final int[][] members;
    private final double[] groupSd;

    ExtendedPriorTrial(Family family, Extensions extensions, int arms, int patients, int covariates, int seed) {
        this(family, extensions, arms, patients, covariates, null, seed);
    }

    ExtendedPriorTrial(
            Family family,
            Extensions extensions,
            int arms,
            int patients,
            int covariates,
            @Nullable KnownGroups groups,
            int seed) {
        members = groups == null ? new int[0][] : groups.members(patients);
        groupSd = new double[members.length];

        this.family = family;
        this.extensions = extensions;
        guarded = extensions.additive() == Additive.BOTH && extensions.indices() > 1;
        random = RandomSource.XO_SHI_RO_256_PP.create(
                1000L * seed + 17 + family.name().length());
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        n = patients;
        p = covariates;
        directed = seed % 2 == 0;
        x = new double[p][n];
        for (int j = 0; j < p; j++) {
            double[] column = x[j];
            // Some covariates are skewed, and in some trials all take three values, so that rows merge.
            boolean skewed = j % 3 == 2;
            Arrays.setAll(
                    column,
                    i -> seed % 3 == 0
                            ? random.nextInt(3)
                            : skewed ? Math.exp(0.7 * normal.sample()) : normal.sample() + 0.5 * x[0][i]);
            for (int i = 1; groups != null && groups.shares(j, p) && i < n; i++) {
                column[i] = members[0][i] == members[0][i - 1] ? column[i - 1] : column[i];
            }
            double mean = Arrays.stream(column).average().orElseThrow();
            double sd = sd(column);
            Arrays.setAll(column, i -> (column[i] - mean) / sd);
        }
        this.arms = arms;
        int[] allocation = arms == 2
                ? new int[] {1, 1, 0, 0, 0}
                : IntStream.range(0, arms + 2).map(k -> Math.min(k, arms - 1)).toArray();
        arm = IntStream.range(0, n)
                .map(i -> allocation[(groups == null ? i : members[0][i]) % allocation.length])
                .toArray();
        shares = IntStream.range(0, arms)
                .mapToDouble(each ->
                        (double) Arrays.stream(arm).filter(own -> own == each).count() / n)
                .toArray();
        outcome = new KnownOutcome(family, extensions.varianceByArm() ? arms : 1, n, 1, random);
        if (seed % 7 < 4) {
            outcome.scheduleVisits();
        }
        m = new double[p + 1];
        if (extensions.additive() != Additive.NONE) {
            findKnots(groups);
        }
        do {
            drawTruth();
            double[] main = mainLines.addTo(mainEffects(curves, m), lines.main);
            double[] treatment = centredEffects(curves, lines);
            addIntercepts(main);

            for (int i = 0; i < n; i++) {
                outcome.simulate(i, main[i] + treatment[i], arm[i]);
            }
        } while (!outcome.isUsable(300));
    }

    private void findKnots(@Nullable KnownGroups groups) {
        Scaling scaling = Scaling.of(
                withCovariates(Trial.builder()
                        .outcome(IntStream.range(0, n).asDoubleStream().toArray())),
                ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1).withExtensions(extensions));
        for (int j = 0; j < p; j++) {
            double[] column = x[j];
            boolean shared = groups != null && groups.shares(j, p);
            double[] patients = IntStream.range(0, n)
                    .filter(i -> !shared || i == 0 || members[0][i] != members[0][i - 1])
                    .mapToDouble(i -> column[i])
                    .toArray();
            mainLines.add(column, patients, scaling.main().get(j).knots());
            effectLines.add(column, patients, scaling.index().get(j).knots());
        }
    }

    private void addIntercepts(double[] main) {
        for (int k = 0; k < members.length; k++) {
            groupSd[k] = KnownGroups.drawSd(normal);
            double[] z = normal.samples(n).toArray();
            for (int i = 0; i < n; i++) {
                main[i] += groupSd[k] * z[members[k][i]];
            }
        }
    }

    private void drawTruth() {
        curves.clear();
        hidden.clear();
        for (int k = 0; k < extensions.indices() + extensions.prognosticIndices(); k++) {
            List<Curve> term;
            do {
                term = drawTerm(k == 0, k >= extensions.indices());
            } while (guarded && !isAllowed(term.get(0)));
            hidden.add(lastDrawn);
            for (Curve curve : term) {
                curves.add(
                        guarded && curve.arm == PROGNOSTIC
                                ? new Curve(
                                        PROGNOSTIC,
                                        curve.direction,
                                        curve.slope,
                                        curve.shift,
                                        KnownGuard.withoutLine(curve.gamma, indexOf(curve)))
                                : curve);
            }
        }
        mainSd = extensions.sparse() ? Math.abs(normal.sample()) : 2.5;
        Arrays.setAll(
                m, j -> j == 0 ? normal.sample() : j <= ownPriors() ? 0.3 * normal.sample() : mainSd * normal.sample());
        outcome.drawFromPrior();
        lines = new Lines(mainLines.draw(1, random, normal).get(0), effectLines.draw(arms - 1, random, normal));
    }

    /** Under the default prior, a dozen main effects would separate nearly every binary trial. Two keep it. */
    private int ownPriors() {
        return extensions.sparse() ? 1 : p - 2;
    }

    private double[] indexOf(Curve curve) {
        return Arrays.stream(project(curve.direction))
                .map(sum -> curve.slope * sum + curve.shift)
                .toArray();
    }

    private boolean isAllowed(Curve curve) {
        boolean prognostic = curve.arm == PROGNOSTIC;
        // The arms are 1 apart, and a patient's multiplier is as long as their arm is far from the allocation's mean.
        double spread = (1 - Arrays.stream(shares).map(share -> share * share).sum()) / 2;
        long used = curve.direction.stream().filter(b -> b != 0).count();
        return family == Family.BINOMIAL
                || KnownGuard.allows(
                        indexOf(curve),
                        Arrays.stream(arm)
                                .mapToDouble(own -> prognostic ? 1 : Math.sqrt(1 - shares[own] - spread))
                                .toArray(),
                        prognostic ? 0.3 : 0.4 / Math.max(2, used) / (arms - 1));
    }

    /** Each arm has a curve, and their differences have the prior of the one curve of two arms. */
    private List<Curve> drawTerm(boolean leading, boolean prognostic) {
        double[] b;
        do {
            b = drawDirection(leading ? 1 : 2, !guarded ? 1 : prognostic ? 0 : 0.1);
        } while (leading && directed && random.nextDouble() > Math.exp(CONCENTRATION * (b[0] - 1)));
        double zoom = 1;
        double centre = 0;
        if (guarded || (!prognostic && extensions.indices() > 1)) {
            do {
                zoom = Math.exp(0.15 * normal.sample() / normal.sample());
            } while (zoom < Math.exp(-0.4) || zoom > Math.exp(prognostic ? 0.5 : 3));
            centre = (0.2 + Math.max(0, 1 - 1 / zoom)) * normal.sample();
        }
        double[] k = IntStream.range(0, BASIS)
                .mapToDouble(j -> PriorTrial.knot(j + 2))
                .toArray();
        double[] first = normal.samples(BASIS).toArray();
        double[] tau = guarded && !prognostic && (family == Family.GAUSSIAN || family == Family.STUDENT)
                ? drawMeasuredScales(leading)
                : leading
                        ? new double[] {0.5 * Math.abs(normal.sample()), 2 * Math.abs(normal.sample())}
                        : drawVanishingScales(prognostic);
        lastDrawn = new IndexParameters(p, BASIS);
        lastDrawn.tau1 = prognostic ? 1 : tau[0];
        lastDrawn.tau2 = tau[1];
        lastDrawn.zoom = zoom;
        lastDrawn.centre = centre;
        List<Double> direction = Arrays.stream(b).boxed().toList();
        double slope = zoom / sd(project(direction));
        if (prognostic || arms == 2) {
            return List.of(new Curve(
                    prognostic ? PROGNOSTIC : 1,
                    direction,
                    slope,
                    -zoom * centre,
                    gamma(k, first, tau, leading, prognostic)));
        }
        List<Double> control = gamma(k, first, tau, leading, false);
        List<Curve> term = new ArrayList<>();
        for (int each = 1; each < arms; each++) {
            List<Double> own = gamma(k, normal.samples(BASIS).toArray(), tau, leading, false);
            term.add(new Curve(
                    each,
                    direction,
                    slope,
                    -zoom * centre,
                    IntStream.range(0, BASIS)
                            .mapToObj(j -> (own.get(j) - control.get(j)) / Math.sqrt(2))
                            .toList()));
        }
        return term;
    }

    private List<Double> gamma(double[] k, double[] e, double[] tau, boolean leading, boolean prognostic) {
        double mean = Arrays.stream(e).average().orElseThrow();
        double trend = IntStream.range(0, BASIS).mapToDouble(j -> e[j] * k[j]).sum()
                / Arrays.stream(k).map(v -> v * v).sum();
        double level = leading ? 2 * normal.sample() : 0;
        double line = prognostic ? 0 : tau[0] * normal.sample();
        List<Double> gamma = IntStream.range(0, BASIS)
                .mapToObj(j -> level + line * k[j] + tau[1] * (e[j] - mean - trend * k[j]))
                .toList();
        List<Double> shown = guarded ? KnownGuard.straightened(gamma) : gamma;
        Arrays.setAll(lastDrawn.gamma, j -> gamma.get(j) - shown.get(j));
        return shown;
    }

    /** What each patient's own arm adds, less the mean of that over the allocation. */
    private double[] centredEffects(List<Curve> terms, Lines additive) {
        double[] effects = new double[n];
        for (int each = 1; each < arms; each++) {
            double[] contrast = contrast(terms, additive, each);
            for (int i = 0; i < n; i++) {
                effects[i] += ((arm[i] == each ? 1 : 0) - shares[each]) * contrast[i];
            }
        }
        return effects;
    }

    private double[] contrast(List<Curve> terms, Lines additive, int of) {
        return of == 0 ? new double[n] : effectLines.addTo(sum(terms, of), additive.effects.get(of - 1));
    }

    private double[] drawDirection(int sparsity, double loneWeight) {
        int size = p;
        if (extensions.sparse()) {
            do {
                size = 1 + random.nextInt(p);
            } while (random.nextDouble() > (size == 1 ? loneWeight : Math.pow(size, -sparsity)));
        }
        double[] b = new double[p];
        for (int j : new CombinationSampler(random, p, size).sample()) {
            b[j] = normal.sample();
        }
        double length = Math.sqrt(Arrays.stream(b).map(v -> v * v).sum());
        return Arrays.stream(b).map(v -> v / length).toArray();
    }

    /** Half-Cauchy scales, thinned by the half-normal factors. */
    private double[] drawVanishingScales(boolean prognostic) {
        while (true) {
            double scale = prognostic ? 0.05 : random.nextBoolean() ? 0.01 : 0.15;
            double tau1 = scale * halfCauchy();
            double tau2 = scale * halfCauchy();
            if (random.nextDouble() < Math.exp(-2 * tau1 * tau1 - tau2 * tau2 / 8)) {
                return new double[] {tau1, tau2};
            }
        }
    }

    private double[] drawMeasuredScales(boolean leading) {
        while (true) {
            boolean spike = random.nextDouble() < (leading ? 0.5 : 0.75);
            if (leading && !spike) {
                return new double[] {0.5 * Math.abs(normal.sample()), 2 * Math.abs(normal.sample())};
            }
            double[] tau = {(spike ? 0.003 : 0.15) * halfCauchy(), (spike ? 0.003 : 0.15) * halfCauchy()};
            if (random.nextDouble() < Math.exp(-2 * tau[0] * tau[0] - tau[1] * tau[1] / 8)) {
                return tau;
            }
        }
    }

    private double halfCauchy() {
        double numerator = normal.sample();
        return Math.abs(numerator / normal.sample());
    }

    @Override
    public Trial trial() {
        return withCovariates(outcome.trial());
    }

    private Trial withCovariates(Trial.Builder trial) {
        trial.arms(arm, IntStream.range(0, arms).mapToObj(String::valueOf).toArray(String[]::new));

        for (int j = 0; j < p; j++) {
            trial.index("x" + j, x[j]);
        }
        for (int k = 0; k < members.length; k++) {
            trial.group(
                    "g" + k, Arrays.stream(members[k]).mapToObj(String::valueOf).toArray(String[]::new));
        }
        return trial.build();
    }

    @Override
    public Prior prior() {
        List<String> names = IntStream.rangeClosed(0, ownPriors())
                .mapToObj(j -> j == 0 ? Trial.INTERCEPT : "x" + (j - 1))
                .toList();
        double[][] covariance = new double[names.size()][names.size()];
        for (int j = 0; j < covariance.length; j++) {
            covariance[j][j] = j == 0 ? 1 : 0.09;
        }
        Prior onMain = Prior.defaults().withMainEffects(names, new double[names.size()], covariance);
        return directed ? onMain.withDirection(Map.of("x0", 1.0), CONCENTRATION) : onMain;
    }

    /** Sets a chain's point to the truth, in a model of two arms with no groups. */
    void place(Parameters point) {
        System.arraycopy(m, 0, point.m, 0, m.length);
        System.arraycopy(outcome.own, 0, point.family, 0, point.family.length);
        point.mainSd = mainSd;
        for (int k = 0; k < curves.size(); k++) {
            IndexParameters term = point.indices[k];
            Curve curve = curves.get(k);
            term.set(hidden.get(k));
            Arrays.setAll(term.beta, curve.direction::get);
            Arrays.setAll(term.gamma, j -> term.gamma[j] + curve.gamma.get(j));
        }
        if (extensions.additive() == Additive.BOTH) {
            mainLines.place(lines.main, point.additive[0]);
            effectLines.place(lines.effects.get(0), point.additive[1]);
        }
    }

    @Override
    public double[] trueQuantities(DrawLayout layout) {
        return DoubleStream.concat(Arrays.stream(quantities(curves, lines, m, outcome.own)), Arrays.stream(groupSd))
                .toArray();
    }

    @Override
    public double[] quantities(double[] draw, DrawLayout layout) {
        List<Curve> drawn = new ArrayList<>();
        for (IndexTerm term : layout.indexTerms()) {
            List<Double> direction = values(draw, term.direction());
            ParameterBlock window = term.window();
            for (int k = 0; k < term.curves().size(); k++) {
                drawn.add(new Curve(
                        term.multiplier() == Multiplier.ONE ? PROGNOSTIC : k + 1,
                        direction,
                        window == null ? 1 / sd(project(direction)) : draw[window.start()],
                        window == null ? 0 : draw[window.start() + 1],
                        values(draw, term.curves().get(k))));
            }
        }

        Lines drawnLines = new Lines(
                mainLines.read(draw, startOf("additive_main", layout)),
                IntStream.range(0, arms - 1)
                        .mapToObj(k -> effectLines.read(draw, startOf(layout.nameIn(k, "additive_effect"), layout)))
                        .toList());

        double[] shared = quantities(
                drawn,
                drawnLines,
                Arrays.copyOfRange(draw, layout.main().start(), layout.main().end()),
                KnownOutcome.ownIn(draw, layout));
        int sds = startOf("group_sd", layout);
        return DoubleStream.concat(Arrays.stream(shared), Arrays.stream(draw, sds, sds + members.length))
                .toArray();
    }

    /** 0 for a block that the model lacks. */
    private static int startOf(String name, DrawLayout layout) {
        return layout.blocks().stream()
                .filter(block -> block.name().equals(name))
                .mapToInt(ParameterBlock::start)
                .sum();
    }

    private static List<Double> values(double[] draw, ParameterBlock block) {
        return block.positions().mapToObj(j -> draw[j]).toList();
    }

    private double[] quantities(List<Curve> terms, Lines additive, double[] effects, double[] own) {
        double[] main = mainLines.addTo(mainEffects(terms, effects), additive.main);
        double[] treatment = centredEffects(terms, additive);
        double[] contrast = contrast(terms, additive, arms - 1);
        // With several arms, some quantities are of a pair that lacks the control.
        double[] before = contrast(terms, additive, arms - 2);

        double logLikelihood = 0;
        int extreme = 0;
        for (int i = 0; i < n; i++) {
            extreme = x[1][i] > x[1][extreme] ? i : extreme;
            logLikelihood += outcome.logLikelihood(i, main[i] + treatment[i], arm[i], own);
        }
        double[] shared = {
            logLikelihood,
            contrast[10],
            contrast[extreme] - before[extreme],
            Arrays.stream(contrast).average().orElseThrow()
                    - Arrays.stream(before).average().orElseThrow(),
            sd(contrast),
            main[extreme],
            effects[0],
            effects[1],
            Arrays.stream(effects).skip(2).map(Math::abs).sum(),
            // The random parts break ties.
            terms.stream()
                            .flatMap(term -> term.direction.stream())
                            .filter(b -> b != 0)
                            .count()
                    + random.nextDouble(),
            terms.stream()
                            .filter(term -> term.arm != PROGNOSTIC)
                            .mapToDouble(term -> Math.abs(term.direction.get(0)))
                            .sum()
                    + 1e-6 * random.nextDouble(),
            own.length > 1 ? own[1] / own[0] : effects[p],
            terms.stream()
                    .filter(term -> term.arm != PROGNOSTIC)
                    .mapToDouble(ExtendedPriorTrial::curvature)
                    .sum()
        };
        DoubleStream ofLines = extensions.additive() == Additive.NONE
                ? DoubleStream.empty()
                : Stream.of(additive.main, additive.effects.get(arms - 2))
                        .flatMapToDouble(KnownLines::describe)
                        .map(value -> value + 1e-9 * random.nextDouble());
        return DoubleStream.concat(Arrays.stream(shared), ofLines).toArray();
    }

    /** The sum of the squared second differences of a curve's coefficients. */
    private static double curvature(Curve term) {
        return IntStream.range(2, BASIS)
                .mapToDouble(j -> term.gamma.get(j) - 2 * term.gamma.get(j - 1) + term.gamma.get(j - 2))
                .map(difference -> difference * difference)
                .sum();
    }

    private double[] mainEffects(List<Curve> terms, double[] effects) {
        double[] linear = project(Arrays.stream(effects).skip(1).boxed().toList());
        double[] curved = sum(terms, PROGNOSTIC);
        return IntStream.range(0, n)
                .mapToDouble(i -> effects[0] + linear[i] + curved[i])
                .toArray();
    }

    private double[] sum(List<Curve> terms, int ofArm) {
        double[] sum = new double[n];
        for (Curve term : terms.stream().filter(each -> each.arm == ofArm).toList()) {
            double[] index = project(term.direction);
            for (int i = 0; i < n; i++) {
                double u = Math.max(-3, Math.min(3, term.slope * index[i] + term.shift));
                for (int j = 0; j < BASIS; j++) {
                    sum[i] += term.gamma.get(j) * PriorTrial.spline((u - PriorTrial.knot(j + 2)) * (BASIS - 3) / 6);
                }
            }
        }
        return sum;
    }

    private double[] project(List<Double> direction) {
        double[] index = new double[n];
        for (int j = 0; j < p; j++) {
            for (int i = 0; i < n; i++) {
                index[i] += direction.get(j) * x[j][i];
            }
        }
        return index;
    }

    private static double sd(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Math.sqrt(Arrays.stream(values)
                .map(v -> (v - mean) * (v - mean))
                .average()
                .orElseThrow());
    }
}

package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Independent draws from an invented posterior, made on demand, with the model's formulas written out densely. */
public final class MadeUpFit implements Draws {
    /** The direction that the draws scatter around, with either sign. */
    private static final double[] DIRECTION = {0.8, -0.6, 0};

    private final Trial trial;
    private final FittedModel model;
    private final DrawLayout layout;
    private final int chains;
    private final long length;
    private final double scatter;
    private final int repeats;

    public MadeUpFit(Trial trial, Family family, int chains, long length) {
        this(trial, family, chains, length, 0.1, 1);
    }

    /** Each draw is repeated {@code repeats} times, which divides the effective sample size by as much. */
    public MadeUpFit(Trial trial, Family family, int chains, long length, double scatter, int repeats) {
        this(trial, ModelSettings.defaults(family, Method.EXACT, 1), chains, length, scatter, repeats);
    }

    /** Further terms have random directions, windows and curves; where sparse, half of their coefficients are 0. */
    public MadeUpFit(Trial trial, Family family, Extensions extensions, int chains, long length) {
        this(trial, ModelSettings.defaults(family, Method.EXACT, 1).withExtensions(extensions), chains, length, 0.1, 1);
    }

    private MadeUpFit(Trial trial, ModelSettings unshaped, int chains, long length, double scatter, int repeats) {
        ModelSettings settings = unshaped.forTrial(trial, 0);
        Scaling scaling = Scaling.of(trial, settings);
        this.trial = trial;
        this.model = new FittedModel(scaling, settings, false, 0);
        this.layout = DrawLayout.of(scaling, settings);
        this.chains = chains;
        this.length = length;
        this.scatter = scatter;
        this.repeats = repeats;
    }

    /** 200 patients with index covariates age, weight and smoker, and main effects age and dose. */
    public static Trial.Builder patients() {
        SplittableRandom random = new SplittableRandom(7);
        double[] age = random.doubles(200, 30, 90).toArray();
        return Trial.builder()
                .outcome(random.ints(200, 0, 2).asDoubleStream().toArray())
                .treated(random.doubles(200).map(u -> u < 0.3 ? 1 : 0).toArray())
                .index("age", age)
                .index(
                        "weight",
                        Arrays.stream(age)
                                .map(a -> a / 3 + random.nextDouble(40, 70))
                                .toArray())
                .index("smoker", random.ints(200, 0, 2).asDoubleStream().toArray())
                .main("age", age)
                .main("dose", random.doubles(200, 0, 5).toArray());
    }

    /** The same patients, with an outcome that suits the family. Nobody has the third of five levels. */
    public static Trial.Builder patients(Family family) {
        SplittableRandom random = new SplittableRandom(8);
        return switch (family) {
            case SURVIVAL ->
                patients()
                        .outcome(random.doubles(200, 0, 5).map(Math::expm1).toArray())
                        .status(random.ints(200, 0, 2).asDoubleStream().toArray());
            case ORDINAL ->
                patients()
                        .outcome(random.ints(200, 1, 5)
                                .map(rank -> rank < 3 ? rank : rank + 1)
                                .asDoubleStream()
                                .toArray())
                        .levels("a", "b", "c", "d", "e");
            default -> patients();
        };
    }

    public Trial trial() {
        return trial;
    }

    public FittedModel model() {
        return model;
    }

    public DrawSample sample() {
        return DrawSample.of(this, new double[3]);
    }

    @Override
    public DrawLayout layout() {
        return layout;
    }

    @Override
    public int chains() {
        return chains;
    }

    @Override
    public long length(int chain) {
        return length;
    }

    @Override
    public void read(int chain, long from, int count, long stride, double[] into) {
        for (int i = 0; i < count; i++) {
            System.arraycopy(draw(chain, from + i * stride), 0, into, i * layout.size(), layout.size());
        }
    }

    public List<double[]> all() {
        double[][] all = new double[(int) (chains * length)][];
        Arrays.setAll(all, i -> draw((int) (i / length), i % length));
        return List.of(all);
    }

    private double[] draw(int chain, long number) {
        SplittableRandom random = new SplittableRandom(((long) chain << 40) + number / repeats);
        double[] draw = new double[layout.size()];
        Arrays.setAll(draw, j -> 0.3 * random.nextGaussian());
        boolean mirrored = random.nextBoolean();
        double[] beta = new double[3];
        Arrays.setAll(beta, j -> (mirrored ? -1 : 1) * (DIRECTION[j] + scatter * random.nextGaussian()));
        System.arraycopy(SymmetricMatrices.unit(beta), 0, draw, 0, 3);
        for (int k = 0; k < layout.basis(); k++) {
            draw[layout.curve().start() + (mirrored ? layout.basis() - 1 - k : k)] += 0.2 * k - 1.1;
        }
        draw[layout.main().start() + 1] += 0.5;
        OutcomeFamily family = layout.outcomeFamily();
        for (int k = 0; family.hasBaseline() && k < family.parameters().size(); k++) {
            int at = layout.familyBlocks().get(k).start();
            draw[at] = family.parameters().get(k).start() * Math.exp(draw[at]);
        }
        for (IndexTerm term : layout.indexTerms()) {
            if (term.window() != null) {
                draw[term.window().start()] = 1 + random.nextDouble();
            }
            if (!term.equals(layout.leading())) {
                double[] direction = new double[term.direction().size()];
                int kept = random.nextInt(direction.length);
                Arrays.setAll(
                        direction,
                        j -> j != kept && layout.extensions().sparse() && random.nextBoolean()
                                ? 0
                                : random.nextGaussian());
                System.arraycopy(
                        SymmetricMatrices.unit(direction),
                        0,
                        draw,
                        term.direction().start(),
                        direction.length);
            }
        }
        return draw;
    }

    /** x'beta over its sd among the trial's patients. */
    public double index(double[] draw, double... raw) {
        double squares = 0;
        for (int row = 0; row < trial.size(); row++) {
            squares += Math.pow(combine(model.scaling().index(), draw, 0, indexOf(row)), 2);
        }
        return combine(model.scaling().index(), draw, 0, raw) / Math.sqrt(squares / trial.size());
    }

    public double[] indexOf(int row) {
        return trial.indexNames().stream()
                .mapToDouble(name -> trial.covariate(name).get(row))
                .toArray();
    }

    public double contrast(double[] draw, double... raw) {
        return sumOfTerms(Multiplier.CENTRED_ARM, model.scaling().index(), draw, raw);
    }

    public double baseline(double[] draw, double... raw) {
        return draw[layout.main().start()]
                + combine(model.scaling().main(), draw, layout.main().start() + 1, raw)
                + sumOfTerms(Multiplier.ONE, model.scaling().main(), draw, raw);
    }

    private double sumOfTerms(Multiplier multiplier, List<ColumnScale> scales, double[] draw, double[] raw) {
        double spacing = 6.0 / (layout.basis() - 3);
        double sum = 0;
        for (IndexTerm term : layout.indexTerms()) {
            if (term.multiplier() != multiplier) {
                continue;
            }
            double index = term.window() == null
                    ? index(draw, raw)
                    : draw[term.window().start()]
                                    * combine(scales, draw, term.direction().start(), raw)
                            + draw[term.window().start() + 1];
            double u = Math.max(-3, Math.min(3, index));
            for (int k = 0; k < layout.basis(); k++) {
                sum += draw[term.curve().start() + k] * coxDeBoor(3, (u + 3) / spacing - (k - 3));
            }
        }
        return sum;
    }

    private static double combine(List<ColumnScale> scales, double[] draw, int first, double[] raw) {
        double sum = 0;
        for (int j = 0; j < raw.length; j++) {
            sum += draw[first + j]
                    * (scales.get(j).normalScores() == null
                            ? (raw[j] - scales.get(j).centre()) / scales.get(j).scale()
                            : scales.get(j).standardise(raw[j]));
        }
        return sum;
    }

    /** The B-spline on the knots 0, 1, ..., degree + 1. */
    private static double coxDeBoor(int degree, double t) {
        if (degree == 0) {
            return t >= 0 && t < 1 ? 1 : 0;
        }
        return (t * coxDeBoor(degree - 1, t) + (degree + 1 - t) * coxDeBoor(degree - 1, t - 1)) / degree;
    }

    /** R's type 7, by sorting. */
    public static double quantile(double[] values, double probability) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double position = probability * (sorted.length - 1);
        double low = sorted[(int) Math.floor(position)];
        return low + (position - Math.floor(position)) * (sorted[(int) Math.ceil(position)] - low);
    }
}

package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which of the index's terms change the effect, and the effect in groups of patients formed by each. All of it is a
 * function of each draw's contrast, so none of it depends on the order or the signs of the index terms.
 *
 * <p>A term's influence is the sd of the contrast as that term alone varies over the trial's patients: the root of half
 * the mean squared change when a patient takes it from another. It is 0 in a draw whose directions and lines leave the term out.
 * The term matters in a draw if its influence passes three posterior sds of the average effect. One such sd is also
 * about what chance gives a slope, so the rule follows the trial's size and family. A curve has more freedom than a
 * slope, and noise would pass two sds too often.
 *
 * <p>Only pairs of patients who were both measured count for a term. A gap is listed too, with the sd of its level.
 */
public final class Modifiers {
    public static final int MOST_DRAWS = 1000;
    public static final int MOST_PATIENTS = 20_000;
    /** A smaller group would describe single patients. */
    public static final int LEAST_GROUP = 5;
    /** From this probability on, a term is named as one that matters. */
    public static final double LIKELY = 0.5;

    private static final int MOST_PAIRS = 1000;
    private static final double MARGIN_IN_SDS = 3;

    /** One term of the index, as the user listed it. */
    public record Influence(List<String> columns, double probability, DrawSpread size) {
        public String name() {
            return String.join(":", columns);
        }
    }

    /**
     * The average contrast of one group.
     *
     * @param position the group's mean, if it is a range of a number; otherwise NaN
     */
    public record Group(String label, double position, int patients, DrawSpread effect) {}

    private final DrawSample sample;
    private final Scaling scaling;
    private final Encoding encoding;
    private final Trial trial;
    private final List<ListedTerm> terms;
    private final double margin;
    private final List<Influence> influences;

    Modifiers(DrawSample sample, Scaling scaling, Encoding encoding, Trial trial) {
        this.sample = sample;
        this.scaling = scaling;
        this.encoding = encoding;
        this.trial = trial;
        terms = ListedTerm.of(encoding, trial.gaps());
        margin = MARGIN_IN_SDS
                * Math.sqrt(Moments.variance(
                        sample.column(sample.layout().averageEffect().start())));
        influences = measure();
    }

    /** Null without the trial, and for one dense index, which is better read from its coefficients. */
    public static @Nullable Modifiers ofFit(
            DrawSample sample, Scaling scaling, Encoding encoding, @Nullable Trial trial) {
        Extensions extensions = sample.layout().extensions();
        boolean wanted = (!extensions.hasOneIndex() || extensions.sparse()) && sample.size() > 1;
        return trial != null && wanted ? new Modifiers(sample, scaling, encoding, trial) : null;
    }

    /** The least influence that matters, on the contrast's scale. */
    public double margin() {
        return margin;
    }

    /** The most probable first. */
    public List<Influence> influences() {
        return influences;
    }

    /** The first of {@link #influences}, which are more likely than not to matter. */
    public List<Influence> likely() {
        return influences.stream().filter(each -> each.probability() >= LIKELY).toList();
    }

    private List<Influence> measure() {
        double[][] index = patients(MOST_PAIRS);
        TermValues values = new TermValues(sample.layout(), scaling, index);
        SplittableRandom random = new SplittableRandom(1);
        int[] partner = new int[index[0].length];
        double[][] sizes = new double[terms.size()][draws()];
        // The same partners in every draw, so that their luck does not widen the intervals.
        Arrays.setAll(partner, i -> i);
        for (int i = partner.length - 1; i > 0; i--) {
            int other = random.nextInt(i);
            int swapped = partner[i];
            partner[i] = partner[other];
            partner[other] = swapped;
        }
        int[][] measured =
                terms.stream().map(term -> measuredPairs(term, index, partner)).toArray(int[][]::new);
        for (int draw = 0; draw < draws(); draw++) {
            double[] parameters = draw(draw);
            values.set(parameters);
            for (int t = 0; t < sizes.length; t++) {
                ListedTerm term = terms.get(t);
                sizes[t][draw] = term.covariates().isEmpty()
                        ? sdOfLevel(term.gaps().get(0), parameters)
                        : Math.sqrt(values.meanSquaredChange(term.covariates(), partner, measured[t]) / 2);
            }
        }
        return IntStream.range(0, sizes.length)
                .mapToObj(t -> new Influence(
                        terms.get(t).columns(),
                        (double) Arrays.stream(sizes[t])
                                        .filter(size -> size > margin)
                                        .count()
                                / draws(),
                        DrawSpread.of(sizes[t])))
                .sorted(Comparator.comparingDouble(Influence::probability)
                        .thenComparingDouble(each -> each.size().mean())
                        .reversed())
                .toList();
    }

    private int[] measuredPairs(ListedTerm term, double[][] index, int[] partner) {
        int firstGap = scaling.index().size();
        return IntStream.range(0, partner.length)
                .filter(i -> !term.isFilled(index, firstGap, i) && !term.isFilled(index, firstGap, partner[i]))
                .toArray();
    }

    private double sdOfLevel(int gap, double[] draw) {
        double share = scaling.gaps().get(gap).share();
        return Math.abs(draw[sample.layout().gapLevel(gap)]) * Math.sqrt(share * (1 - share));
    }

    /**
     * For each of these terms, its groups: its levels, or about so many ranges of it with equal shares of the patients.
     */
    public List<List<Group>> groups(List<Influence> wanted, int ranges) {
        double[][] index = patients(MOST_PATIENTS);
        int affordable = Math.max(2, Math.min(ranges, index[0].length / (2 * LEAST_GROUP)));
        List<Grouping> groupings = wanted.stream()
                .map(each -> terms.stream()
                        .filter(term -> term.columns().equals(each.columns()))
                        .findFirst()
                        .orElseThrow())
                .map(term -> Grouping.of(term, encoding, index, affordable))
                .toList();
        double[][][] sums = new double[groupings.size()][][];
        Arrays.setAll(sums, t -> new double[draws()][groupings.get(t).labels().size()]);
        TermValues values = new TermValues(sample.layout(), scaling, index);
        double[] contrast = new double[index[0].length];
        for (int draw = 0; draw < draws(); draw++) {
            values.set(draw(draw));
            values.contrast(contrast);
            for (int t = 0; t < sums.length; t++) {
                addByGroup(contrast, groupings.get(t).groupOf(), sums[t][draw]);
            }
        }
        return IntStream.range(0, sums.length)
                .mapToObj(t -> summarise(groupings.get(t), sums[t]))
                .toList();
    }

    private static void addByGroup(double[] contrast, int[] groupOf, double[] sums) {
        for (int i = 0; i < groupOf.length; i++) {
            sums[groupOf[i]] += contrast[i];
        }
    }

    private static List<Group> summarise(Grouping grouping, double[][] sumsByDraw) {
        int[] sizes = new int[grouping.labels().size()];
        double[] totals = new double[sizes.length];
        for (int i = 0; i < grouping.groupOf().length; i++) {
            sizes[grouping.groupOf()[i]]++;
            totals[grouping.groupOf()[i]] += grouping.values().length == 0 ? Double.NaN : grouping.values()[i];
        }
        List<Group> groups = new ArrayList<>();
        IntStream.range(0, sizes.length).filter(g -> sizes[g] >= LEAST_GROUP).forEach(g -> {
            double[] averages = Arrays.stream(sumsByDraw)
                    .mapToDouble(sums -> sums[g] / sizes[g])
                    .toArray();
            groups.add(new Group(grouping.labels().get(g), totals[g] / sizes[g], sizes[g], DrawSpread.of(averages)));
        });
        return groups;
    }

    private int draws() {
        return Math.min(MOST_DRAWS, sample.size());
    }

    private double[] draw(int number) {
        return sample.draw((int) ((long) number * sample.size() / draws()));
    }

    /** The raw index covariates and gaps of all patients, or of one at random from each of so many stretches of the trial. */
    private double[][] patients(int most) {
        int count = Math.min(most, trial.size());
        SplittableRandom random = new SplittableRandom(count);
        int[] rows = new int[count];
        Arrays.setAll(
                rows, i -> (int) random.nextLong((long) i * trial.size() / count, (i + 1L) * trial.size() / count));
        double[][] index = new double[trial.contrastNames().size()][];
        Arrays.setAll(index, j -> {
            DoubleBuffer column = trial.covariate(trial.contrastNames().get(j));
            return Arrays.stream(rows).mapToDouble(column::get).toArray();
        });
        return index;
    }
}

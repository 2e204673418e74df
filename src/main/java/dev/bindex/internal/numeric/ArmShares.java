package dev.bindex.internal.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arms of some randomised units, beside the chance of each arm that is expected of them. Not thread-safe. */
public final class ArmShares {
    /** Groups were randomised whole if this share of the rows are in those that have one arm. */
    private static final double PURE = 0.75;

    /** A Bayes factor past this, for each column that was tried, shows that the shares are not those expected. */
    public static final double DECISIVE = 300;

    /** The shifts in a stratum's log odds of treatment that are looked for, up and down. */
    private static final double[] SHIFTS = {0.15, 0.4, 1, 2, 6};

    /** A linear fit may expect a share outside 0 to 1, and is taken to expect no less than this of either arm. */
    private static final double LEAST_SHARE = 1e-4;

    private static final int BACKFITTING_SWEEPS = 20;

    /**
     * Something that a model adjusts for.
     *
     * @param numbers the values, if it has a slope on them; null if it has an effect for each stratum
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Adjustment(Partition strata, double @Nullable [] numbers) {}

    private final List<Adjustment> adjustments = new ArrayList<>();
    private List<ArmSplit> splits;

    /**
     * @param arm each unit's, from 0
     * @param chances by arm and unit
     */
    public ArmShares(double[] arm, double[][] chances) {
        splits = ArmSplit.of(arm, chances);
    }

    /** The share of the rows that are in groups with only one arm. */
    public static double pureShare(Partition groups, double[] arm) {
        boolean[] mixed = new boolean[groups.count()];
        for (int row = 0; row < arm.length; row++) {
            mixed[groups.partOf(row)] |= arm[row] != arm[groups.firstRow(groups.partOf(row))];
        }
        return (double) IntStream.range(0, mixed.length)
                        .filter(part -> !mixed[part])
                        .map(groups::size)
                        .sum()
                / arm.length;
    }

    /** Whether some groups were randomised whole, or fix the arm in some other way. */
    public static boolean fixArm(Partition groups, double[] arm) {
        return areMostlyPure(pureShare(groups, arm));
    }

    /** The units of randomisation, if they are not the rows: the widest of some groupings that was randomised whole. */
    public static Optional<Partition> randomisedWhole(Stream<Partition> groupings, double[] arm) {
        return groupings.filter(groups -> fixArm(groups, arm)).min(Comparator.comparingInt(Partition::count));
    }

    /** The same, from the share of the rows that are in groups with one arm. */
    public static boolean areMostlyPure(double share) {
        return share > PURE;
    }

    /** Each arm against the rest, with the chances that are now expected. */
    public List<ArmSplit> splits() {
        return splits;
    }

    /**
     * Expects from now on whatever a linear model with this term too would predict of the arm. What is left over is then
     * all that can bias such a model's effect.
     *
     * @param numbers the values, for a slope on them; null for an effect of each stratum
     */
    public void adjustFor(Partition strata, double @Nullable [] numbers) {
        adjustments.add(new Adjustment(strata, numbers));
        splits = splits.stream().map(this::adjusted).toList();
    }

    private ArmSplit adjusted(ArmSplit split) {
        double[] treated = split.inArm();
        double[] expected = split.chance().clone();
        double[] residual = new double[treated.length];
        for (int sweep = 0; sweep < (adjustments.size() > 1 ? BACKFITTING_SWEEPS : 1); sweep++) {
            for (Adjustment each : adjustments) {
                Arrays.setAll(residual, i -> treated[i] - expected[i]);
                if (each.numbers == null) {
                    addMeans(each.strata, residual, expected);
                } else {
                    addLine(each.numbers, residual, expected);
                }
            }
        }
        return ArmSplit.of(split.arm(), treated, expected);
    }

    private static void addMeans(Partition strata, double[] residual, double[] expected) {
        double[] sums = strata.sums(residual);
        Arrays.setAll(expected, i -> expected[i] + sums[strata.partOf(i)] / strata.size(strata.partOf(i)));
    }

    private static void addLine(double[] numbers, double[] residual, double[] expected) {
        double centre = Moments.mean(numbers);
        double products = 0;
        double squares = 0;
        for (int i = 0; i < numbers.length; i++) {
            products += (numbers[i] - centre) * residual[i];
            squares += (numbers[i] - centre) * (numbers[i] - centre);
        }
        double level = Moments.mean(residual);
        double slope = squares > 0 ? products / squares : 0;
        Arrays.setAll(expected, i -> expected[i] + level + slope * (numbers[i] - centre));
    }

    /**
     * The log Bayes factor for strata whose odds of some arm are not the expected ones. It is exact, so a stratum of
     * three patients cannot raise a false alarm as it can in a chi-squared test.
     */
    public double logEvidence(Partition strata) {
        LogSum mean = new LogSum();
        splits.forEach(split -> mean.add(1.0 / splits.size(), logEvidence(strata, split)));
        return mean.log();
    }

    private static double logEvidence(Partition strata, ArmSplit split) {
        double[] observed = strata.sums(split.inArm());
        double[] due = strata.sums(split.chance());
        LogSum evidence = new LogSum();
        for (double shift : SHIFTS) {
            double sum = 0;
            for (int k = 0; k < observed.length; k++) {
                int size = strata.size(k);
                double share = Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, due[k] / size));
                LogSum stratum = new LogSum();
                stratum.add(1 / 3.0, 0);
                stratum.add(1 / 3.0, shift * observed[k] - size * Math.log1p(share * Math.expm1(shift)));
                stratum.add(1 / 3.0, -shift * observed[k] - size * Math.log1p(share * Math.expm1(-shift)));
                sum += stratum.log();
            }
            evidence.add(1.0 / SHIFTS.length, sum);
        }
        return evidence.log();
    }
}

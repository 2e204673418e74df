package dev.bindex.internal.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arms of some randomised units, beside the chance of treatment that is expected of each. Not thread-safe. */
public final class ArmShares {
    /** Groups were randomised whole if this share of the rows are in those that have one arm. */
    public static final double PURE = 0.75;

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

    private final double[] treated;
    private final double[] expected;
    private final List<Adjustment> adjustments = new ArrayList<>();

    public ArmShares(double[] treated, double[] propensity) {
        this.treated = treated;
        expected = propensity.clone();
    }

    /** The share of the rows that are in groups with only one arm. */
    public static double pureShare(Partition groups, double[] treated) {
        double[] inArm = groups.sums(treated);
        double pure = 0;
        for (int part = 0; part < inArm.length; part++) {
            pure += inArm[part] == 0 || inArm[part] == groups.size(part) ? groups.size(part) : 0;
        }
        return pure / treated.length;
    }

    /** Each unit's expected chance of treatment; not to be modified. */
    public double[] expected() {
        return expected;
    }

    /**
     * Expects from now on whatever a linear model with this term too would predict of the arm. What is left over is then
     * all that can bias such a model's effect.
     *
     * @param numbers the values, for a slope on them; null for an effect of each stratum
     */
    public void adjustFor(Partition strata, double @Nullable [] numbers) {
        adjustments.add(new Adjustment(strata, numbers));
        double[] residual = new double[treated.length];
        for (int sweep = 0; sweep < (adjustments.size() > 1 ? BACKFITTING_SWEEPS : 1); sweep++) {
            for (Adjustment each : adjustments) {
                Arrays.setAll(residual, i -> treated[i] - expected[i]);
                if (each.numbers == null) {
                    addMeans(each.strata, residual);
                } else {
                    addLine(each.numbers, residual);
                }
            }
        }
    }

    private void addMeans(Partition strata, double[] residual) {
        double[] sums = strata.sums(residual);
        Arrays.setAll(expected, i -> expected[i] + sums[strata.partOf(i)] / strata.size(strata.partOf(i)));
    }

    private void addLine(double[] numbers, double[] residual) {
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
     * The log Bayes factor for strata whose odds of treatment are not the expected ones. It is exact, so a stratum of
     * three patients cannot raise a false alarm as it can in a chi-squared test.
     */
    public double logEvidence(Partition strata) {
        double[] observed = strata.sums(treated);
        double[] due = strata.sums(expected);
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

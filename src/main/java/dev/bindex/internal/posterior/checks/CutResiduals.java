package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.numeric.ArmSplit;
import java.util.Arrays;

/** An ordered outcome as one binary outcome at each cut point, with the fitted chance of lying above it. */
final class CutResiduals {
    /** The share of the patients below each cut. */
    final double[] position;

    /** What each cut tells of the effect. Cuts that few patients part tell the same, and share their weight. */
    final double[] information;

    final ArmSplit split;

    private final CutPoints cuts;
    private final double[] rank;
    private final double[] odds;
    private final double[] cutOdds;
    private final double[] share;

    /** By side of the split and by cut: the patients above it, the number expected, and that number's variance. */
    private final double[][] observed;

    private final double[][] expected;
    private final double[][] variance;
    private final double[] armSize = new double[2];

    CutResiduals(FittedValues patients, ArmSplit split, CutPoints cuts) {
        this.split = split;

        this.cuts = cuts;
        int count = cuts.count();
        rank = patients.pick(patients.family.response(patients.trial));
        odds = Arrays.stream(patients.predictor).map(Math::exp).toArray();
        cutOdds = new double[count];
        Arrays.setAll(cutOdds, cut -> Math.exp(cuts.cut(patients.parameters, cut)));
        observed = new double[2][count];
        expected = new double[2][count];
        variance = new double[2][count];
        for (int i = 0; i < rank.length; i++) {
            int arm = (int) split.inArm()[i];
            armSize[arm]++;
            for (int cut = 0; cut < count; cut++) {
                double chance = chanceAbove(i, cut);
                observed[arm][cut] += rank[i] > cuts.rankBelow(cut) ? 1 : 0;
                expected[arm][cut] += chance;
                variance[arm][cut] += chance * (1 - chance);
            }
        }
        position = new double[count];
        Arrays.setAll(position, cut -> 1 - (observed[0][cut] + observed[1][cut]) / rank.length);
        share = new double[count];
        Arrays.setAll(share, cut -> (cut + 1 < count ? position[cut + 1] : 1) - (cut > 0 ? position[cut - 1] : 0));
        information = new double[count];
        Arrays.setAll(information, cut -> share[cut] * precision(cut));
    }

    /** How far the log odds ratio at a cut lies from the fitted one. */
    double shift(int cut) {
        return excess(1, cut) - excess(0, cut);
    }

    double precision(int cut) {
        return variance[0][cut] * treatedShare(cut);
    }

    /** The score for an effect that follows a shape over the cuts. The arm is centred at each, which frees it of the cut. */
    double score(double[] shape, double[] parts) {
        double total = 0;
        for (int i = 0; i < parts.length; i++) {
            double climbed = 0;
            double mean = 0;
            double square = 0;
            for (int cut = 0; cut < shape.length; cut++) {
                double step = shape[cut] * share[cut] * (split.inArm()[i] - treatedShare(cut));
                double chance = chanceAbove(i, cut);
                mean += chance * step;
                square += chance * step * (2 * climbed + step);
                climbed += step;
                parts[i] += step * ((rank[i] > cuts.rankBelow(cut) ? 1 : 0) - chance);
            }
            total += square - mean * mean;
        }
        return total;
    }

    private double excess(int arm, int cut) {
        return Drift.excess(observed[arm][cut], expected[arm][cut])
                - Drift.excess(armSize[arm] - observed[arm][cut], armSize[arm] - expected[arm][cut]);
    }

    private double treatedShare(int cut) {
        return variance[1][cut] / (variance[0][cut] + variance[1][cut]);
    }

    private double chanceAbove(int patient, int cut) {
        return odds[patient] / (odds[patient] + cutOdds[cut]);
    }
}

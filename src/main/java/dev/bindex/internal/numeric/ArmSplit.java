package dev.bindex.internal.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * One arm set against the rest. Whatever compares two arms is done for each split, so no arm is special, and then allows for their
 * number. Two arms have the one split of the treated. The arrays are never modified.
 *
 * @param inArm 1 for each row of that arm, and 0 for the others
 * @param chance each row's expected share of it
 * @param centred the first less the second
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ArmSplit(int arm, double[] inArm, double[] chance, double[] centred) {
    /** The arms that are set against the rest, among so many. */
    public static IntStream arms(int count) {
        return IntStream.range(count == 2 ? 1 : 0, count);
    }

    /**
     * Every split of some rows.
     *
     * @param arm each row's, from 0
     * @param chances by arm and row
     */
    public static List<ArmSplit> of(double[] arm, double[][] chances) {
        return arms(chances.length)
                .mapToObj(each -> of(
                        each, Arrays.stream(arm).map(own -> own == each ? 1 : 0).toArray(), chances[each]))
                .toList();
    }

    static ArmSplit of(int arm, double[] inArm, double[] chance) {
        double[] centred = new double[inArm.length];
        Arrays.setAll(centred, i -> inArm[i] - chance[i]);
        return new ArmSplit(arm, inArm, chance, centred);
    }

    /** Raises a limit on a normal deviate, so that one of so many tests passes it by chance no more often than one alone did. */
    public static double limit(double deviate, int tests) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        return tests == 1 ? deviate : normal.inverseSurvivalProbability(normal.survivalProbability(deviate) / tests);
    }
}

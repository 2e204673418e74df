package dev.bindex.internal.family;

import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The patients who have their arm's commonest outcome, as those with no costs do.
 *
 * @param arms which arms' patients were counted, to follow "patients"
 */
record PointMass(int count, int patients, String arms) {
    /** A scale has collapsed if it is below this share of the other patients' median distance from the mass. */
    private static final double COLLAPSED = 0.1;

    /** The mass, if it would collapse the scale of t errors: the common one, or any arm's own. */
    static Optional<PointMass> collapsingScale(Trial trial, boolean byArm) {
        List<String> arms = trial.arms();
        if (!byArm) {
            return collapsing(
                    IntStream.range(0, arms.size())
                            .mapToObj(arm -> distancesFromMode(trial, arm))
                            .flatMapToDouble(Arrays::stream)
                            .toArray(),
                    "");
        }
        return IntStream.range(0, arms.size())
                .mapToObj(arm -> collapsing(
                        distancesFromMode(trial, arm),
                        " in the " + (arms.size() == 2 ? OutcomeFamily.TWO_ARMS.get(arm) : "'" + arms.get(arm) + "'")
                                + " arm"))
                .flatMap(Optional::stream)
                .findFirst();
    }

    String describe() {
        return "Of the " + Numbers.count(patients) + " patients" + arms + ", " + Numbers.count(count)
                + " have exactly their arm's commonest outcome";
    }

    /**
     * The prior allows tails as long as Cauchy's, whose most likely scale s makes the mean of r² / (s² + r²) a half. That
     * mean falls as s rises, and with half of the residuals at 0 it never reaches a half.
     */
    private static Optional<PointMass> collapsing(double[] distances, String arms) {
        double[] others = Arrays.stream(distances)
                .filter(distance -> distance > 0)
                .sorted()
                .toArray();
        double scale = others.length == 0 ? 0 : COLLAPSED * others[others.length / 2];
        double sum =
                Arrays.stream(others).map(r -> r * r / (scale * scale + r * r)).sum();
        return 2 * sum < distances.length
                ? Optional.of(new PointMass(distances.length - others.length, distances.length, arms))
                : Optional.empty();
    }

    private static double[] distancesFromMode(Trial trial, int arm) {
        DoubleBuffer armOf = trial.arm();
        double[] outcomes = IntStream.range(0, trial.size())
                .filter(row -> armOf.get(row) == arm)
                .mapToDouble(trial.outcome()::get)
                .toArray();
        Partition values = Partition.of(outcomes);
        double mode = IntStream.range(0, values.count())
                .boxed()
                .max(Comparator.comparingInt(values::size))
                .map(part -> outcomes[values.firstRow(part)])
                .orElseThrow();
        return Arrays.stream(outcomes).map(outcome -> Math.abs(outcome - mode)).toArray();
    }
}

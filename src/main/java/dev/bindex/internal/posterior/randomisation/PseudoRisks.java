package dev.bindex.internal.posterior.randomisation;

import dev.bindex.internal.numeric.Incidence;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Optional;
import java.util.stream.IntStream;

/** Each patient's {@link Incidence#pseudoValues pseudo-observation} of their own arm's risk. */
final class PseudoRisks {
    private PseudoRisks() {}

    /** Nothing if an arm's follow-up does not reach the horizon. */
    static Optional<double[]> of(Trial trial, double[] weight, double horizon) {
        double[] values = new double[trial.size()];
        DoubleBuffer armOf = trial.arm();
        for (int arm : IntStream.range(0, trial.arms().size()).toArray()) {
            int[] rows = IntStream.range(0, values.length)
                    .filter(i -> armOf.get(i) == arm)
                    .toArray();
            Incidence curve = Incidence.of(trial, rows, row -> weight[row]);
            if (!curve.reaches(horizon)) {
                return Optional.empty();
            }
            double[] own = curve.pseudoValues(horizon);
            for (int i = 0; i < rows.length; i++) {
                values[rows[i]] = own[i];
            }
        }
        return Optional.of(values);
    }
}

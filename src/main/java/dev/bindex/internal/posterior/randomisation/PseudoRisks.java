package dev.bindex.internal.posterior.randomisation;

import dev.bindex.internal.numeric.Distinct;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A number for each patient whose weighted mean in an arm is that arm's Kaplan-Meier risk, and whose spread gives
 * Greenwood's variance. These are the pseudo-observations of the infinitesimal jackknife.
 */
final class PseudoRisks {
    private PseudoRisks() {}

    /** Nothing if an arm's last patient was censored before the horizon. */
    static Optional<double[]> of(Trial trial, double[] weight, double horizon) {
        double[] values = new double[trial.size()];
        DoubleBuffer treated = trial.treated();
        for (int arm : new int[] {0, 1}) {
            int[] rows = IntStream.range(0, values.length)
                    .filter(i -> treated.get(i) == arm)
                    .toArray();
            if (!fill(trial, rows, weight, horizon, values)) {
                return Optional.empty();
            }
        }
        return Optional.of(values);
    }

    private static boolean fill(Trial trial, int[] rows, double[] weight, double horizon, double[] values) {
        DoubleBuffer time = trial.outcome();
        DoubleBuffer status = trial.status().orElseThrow();
        double[] times = Distinct.sorted(Arrays.stream(rows).mapToDouble(time::get));
        int[] step = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(times, time.get(row) + 0.0))
                .toArray();
        double[] events = new double[times.length];
        double[] spared = new double[times.length];
        for (int i = 0; i < rows.length; i++) {
            boolean event = status.get(rows[i]) == 1 && times[step[i]] <= horizon;
            (event ? events : spared)[step[i]] += weight[rows[i]];
        }
        // Those whom a time spares are those censored then, and all who are followed for longer.
        for (int k = times.length - 2; k >= 0; k--) {
            spared[k] += spared[k + 1] + events[k + 1];
        }
        double surviving = 1;
        double[] greenwood = new double[times.length];
        for (int k = 0; k < times.length; k++) {
            surviving *= spared[k] / (spared[k] + events[k]);
            greenwood[k] = (k == 0 ? 0 : greenwood[k - 1]) + events[k] / spared[k] / (spared[k] + events[k]);
        }
        double total = spared[0] + events[0];
        for (int i = 0; i < rows.length; i++) {
            boolean event = status.get(rows[i]) == 1 && times[step[i]] <= horizon;
            double pull = (event ? 1 / spared[step[i]] : 0) - greenwood[step[i]];
            values[rows[i]] = surviving == 0 ? 1 : 1 - surviving + total * surviving * pull;
        }
        return surviving == 0 || times[times.length - 1] >= horizon;
    }
}

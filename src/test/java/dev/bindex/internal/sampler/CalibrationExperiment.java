package dev.bindex.internal.sampler;

import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Calibrates each regime, as it is and with its planted fault, and prints the table behind docs/sampler.md. */
public final class CalibrationExperiment {
    private static final int WARMUP = 250;
    private static final int THIN = 6;

    /** The fault gets this share of the replicates, which makes it harder to catch. */
    private static final int FAULT_DIVISOR = 5;

    private CalibrationExperiment() {}

    /** The arguments are the number of replicates, then any regimes to keep to, and any families to use in place of theirs. */
    public static void main(String[] args) {
        int replicates = Integer.parseInt(args[0]);
        System.out.println("regime,family,replicates,reached,p,worst_quantity,fault,fault_replicates,fault_p");
        for (Regime regime : named(Regime.values(), args, List.of(Regime.values()))) {
            for (Family family : named(Family.values(), args, List.of(regime.family))) {
                Calibration calibration = new Calibration(regime, family, WARMUP, THIN);
                Calibration.Result right = calibration.run(replicates, false);
                Calibration.Result faulty = calibration.run(replicates / FAULT_DIVISOR, true);
                System.out.printf(
                        Locale.ROOT,
                        "%s,%s,%d,%d,%.2g,%s,%s,%d,%.2g%n",
                        regime,
                        family,
                        right.finished(),
                        right.reached(),
                        right.pValue(),
                        right.worst(),
                        regime.moves.get(0),
                        faulty.finished(),
                        faulty.pValue());
            }
        }
    }

    private static <E extends Enum<E>> List<E> named(E[] all, String[] args, List<E> otherwise) {
        List<E> named = Arrays.stream(all)
                .filter(each -> List.of(args).contains(each.name()))
                .toList();
        return named.isEmpty() ? otherwise : named;
    }
}

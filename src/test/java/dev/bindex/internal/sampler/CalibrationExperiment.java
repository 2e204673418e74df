package dev.bindex.internal.sampler;

import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Calibrates each regime, as it is and with a planted fault, and prints the table behind docs/sampler.md. */
public final class CalibrationExperiment {
    /** A fault gets this share of the replicates, which makes it harder to catch. */
    private static final int FAULT_DIVISOR = 5;

    private static final double CAUGHT = 0.001;

    private CalibrationExperiment() {}

    /** The arguments are the replicates, the warm-up and the thinning; then any regimes to keep to, and any families to use in place of theirs. {@code arms=3} gives the trials three arms, in the regimes that use {@link ExtendedPriorTrial}. */
    public static void main(String[] args) {
        int replicates = Integer.parseInt(args[0]);
        int arms = Stream.of(args)
                .filter(arg -> arg.startsWith("arms="))
                .mapToInt(arg -> Integer.parseInt(arg.substring("arms=".length())))
                .findAny()
                .orElse(2);
        System.out.println(
                "regime,family,warmup,thin,replicates,reached,p,worst_quantity,faulty_move,p_skipped,p_reversed");
        for (Regime regime : named(Regime.values(), args, List.of(Regime.values()))) {
            for (Family family : named(Family.values(), args, List.of(regime.family))) {
                Calibration calibration =
                        new Calibration(regime, family, Integer.parseInt(args[1]), Integer.parseInt(args[2]), arms);
                Calibration.Result right = calibration.run(replicates, Fault.NONE);
                double skipped = calibration
                        .run(replicates / FAULT_DIVISOR, regime.subtleFault())
                        .pValue();
                // The grosser fault is tried only if the subtler one is not caught.
                String reversed = skipped < CAUGHT
                        ? ""
                        : format(calibration
                                .run(replicates / FAULT_DIVISOR, Fault.REVERSED)
                                .pValue());
                System.out.println(String.join(
                        ",",
                        regime.name(),
                        family.name(),
                        args[1],
                        args[2],
                        String.valueOf(right.finished()),
                        String.valueOf(right.reached()),
                        format(right.pValue()),
                        right.worst(),
                        regime.subtleFault() == Fault.MISREAD ? "(misread)" : regime.moves.get(0),
                        format(skipped),
                        reversed));
            }
        }
    }

    private static String format(double pValue) {
        return String.format(Locale.ROOT, "%.2g", pValue);
    }

    private static <E extends Enum<E>> List<E> named(E[] all, String[] args, List<E> otherwise) {
        List<E> named = Arrays.stream(all)
                .filter(each -> List.of(args).contains(each.name()))
                .toList();
        return named.isEmpty() ? otherwise : named;
    }
}

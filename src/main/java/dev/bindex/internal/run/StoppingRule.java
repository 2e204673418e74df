package dev.bindex.internal.run;

import dev.bindex.internal.posterior.summary.Convergence;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.store.FitWriter;
import dev.bindex.internal.store.Manifest.Status;
import dev.bindex.internal.store.RunLength;
import dev.bindex.internal.store.StoredFit;
import java.util.Locale;
import java.util.function.LongFunction;

/**
 * Samples a fit to its end. When it runs for an ESS, convergence is judged only with every chain at one planned length,
 * and the next length is recorded before sampling goes on: where it stops depends on the draws alone.
 */
final class StoppingRule {
    private StoppingRule() {}

    static StoredFit complete(FitWriter writer, LongFunction<Sampler> samplers, Execution execution) {
        RunLength length = writer.written().manifest().settings().length();
        Status status = Status.PARTIAL;
        while (status == Status.PARTIAL) {
            writer.plan(length, status);
            StoredFit start = writer.written();
            new ChainPool(start.marks(), start.manifest().settings(), start.layout(), execution)
                    .run(samplers, writer::open);
            if (length.untilEss() == 0 || reached(writer.written(), length, execution)) {
                status = Status.COMPLETE;
            } else if (length.draws() >= length.maxDraws()) {
                status = Status.CAPPED;
            } else {
                length = length.withDraws(Math.min(length.maxDraws(), length.draws() + (length.draws() + 1) / 2));
            }
        }
        writer.plan(length, status);
        return writer.written();
    }

    private static boolean reached(StoredFit fit, RunLength length, Execution execution) {
        Convergence convergence =
                Convergence.of(fit.sample(), fit, fit.fittedModel(), fit.trial().orElse(null), execution.workers());
        execution
                .observer()
                .notice(String.format(
                        Locale.ROOT,
                        "At %,d draws a chain (cap %,d): smallest ESS %,.0f of the %,.0f asked for, largest R-hat %.3f.",
                        length.draws(),
                        Math.max(length.draws(), length.maxDraws()),
                        convergence.minEss(),
                        length.untilEss(),
                        convergence.maxRhat()));
        return convergence.reached(length.untilEss());
    }
}

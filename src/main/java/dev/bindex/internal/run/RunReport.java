package dev.bindex.internal.run;

import dev.bindex.internal.encoding.DroppedRows;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.RunLength;
import dev.bindex.internal.store.TrialFacts;
import dev.bindex.model.Advice;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a summary says about how its fit was run. */
public final class RunReport {
    private RunReport() {}

    public static RunFacts facts(Manifest manifest) {
        List<ChainRecord.Effort> efforts =
                manifest.chains().stream().map(ChainRecord::effort).toList();
        return new RunFacts(
                manifest.trial().rows(),
                manifest.trial().dropped(),
                manifest.chains().get(0).kernels(),
                efforts.stream().mapToDouble(ChainRecord.Effort::warmupSeconds).sum(),
                efforts.stream()
                        .mapToDouble(ChainRecord.Effort::samplingSeconds)
                        .sum(),
                manifest.status() == Manifest.Status.PARTIAL,
                manifest.chains().stream()
                        .map(chain -> new RunFacts.ChainSampler(
                                chain.chain(), chain.effort().sampler()))
                        .toList(),
                warnings(manifest));
    }

    private static boolean isFillable(String column, Encoding encoding) {
        return encoding.incomplete().isEmpty()
                && encoding.sources().stream().anyMatch(source -> source.name().equals(column));
    }

    private static List<Advice> warnings(Manifest manifest) {
        List<Advice> warnings = new ArrayList<>();
        EarlierGapModel.warning(manifest.encoding()).ifPresent(warnings::add);
        TrialFacts trial = manifest.trial();
        // Where the dropped rows are those of one status, the check missing_outcomes names the true cause.
        boolean explained = manifest.encoding().findings().stream()
                .anyMatch(found -> found.losses().followStatus());
        DroppedRows.warning(
                        trial.dropped(),
                        trial.rows(),
                        trial.droppedByColumn(),
                        column -> isFillable(column, manifest.encoding()))
                .filter(warning -> !explained)
                .ifPresent(warnings::add);
        if (manifest.status() == Manifest.Status.CAPPED) {
            RunLength length = manifest.settings().length();
            warnings.add(new Advice(
                    String.format(
                            Locale.ROOT,
                            "Sampling stopped at its cap of %,d draws a chain, short of an ESS of %,.0f with R-hat at most 1.01.",
                            length.draws(),
                            length.untilEss()),
                    "",
                    "To go on, resume with a higher " + Setting.MAX_DRAWS + "."));
        }
        if (manifest.backendChanged()) {
            warnings.add(new Advice("The fit was resumed on another back end.", ResumedFit.BYTES_MAY_DIFFER, ""));
        }
        return warnings;
    }
}

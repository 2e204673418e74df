package dev.bindex.internal.run;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.store.ChainMark;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.FolderWriter;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.Manifest.Status;
import dev.bindex.internal.store.Origin;
import dev.bindex.internal.store.Recovery;
import dev.bindex.internal.store.RunLength;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.internal.store.TrialFile;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A request to finish or extend the fit in a folder.
 *
 * @param lengthChange turns the recorded length into the one that is wanted
 * @param trial stands in for the folder's own copy
 */
public record ResumedFit(
        Path folder,
        UnaryOperator<RunLength> lengthChange,
        @Nullable Trial trial,
        boolean ignoreChangedData,
        Execution execution) {
    /** Follows the reason for which a resumed fit may not equal an unbroken one. */
    static final String BYTES_MAY_DIFFER =
            "The draws are valid, but their bytes may differ from those of an unbroken run.";

    public ResumedFit withLengthChange(UnaryOperator<RunLength> change) {
        return new ResumedFit(folder, change, trial, ignoreChangedData, execution);
    }

    public ResumedFit withData(@Nullable Trial given, boolean ignoreChange) {
        return new ResumedFit(folder, lengthChange, given, ignoreChange, execution);
    }

    public ResumedFit withExecution(Execution next) {
        return new ResumedFit(folder, lengthChange, trial, ignoreChangedData, next);
    }

    public StoredFit run() {
        try (Recovery recovery = Recovery.of(folder)) {
            StoredFit fit = recovery.fit();
            Manifest manifest = fit.manifest();
            RunLength length = lengthChange.apply(manifest.settings().length());
            requireNoLoss(manifest, length);
            if (trial == null && !ignoreChangedData) {
                requireUnchangedData(manifest.origin());
            }
            if (manifest.status() != Status.PARTIAL
                    && length.equals(manifest.settings().length())
                    && recovery.repairs().isEmpty()
                    && !(fit.lacksIntercepts() && fit.trial().isPresent())) {
                execution.observer().notice("The fit has already finished, with " + length.draws() + " draws a chain.");
                return fit;
            }
            Trial rows = trialOf(fit);
            Samplers samplers = Samplers.of(Design.of(rows, manifest.settings().model()));
            recovery.repairs().forEach(execution.observer()::notice);
            Manifest next = announceChanges(fit, length).withPlan(length, Status.PARTIAL);
            try (FolderWriter writer = recovery.reopen(next, rows, execution.checkpointNanos())) {
                writer.lockWarning().ifPresent(execution.observer()::notice);
                return StoppingRule.complete(writer, samplers::create, execution);
            }
        }
    }

    private static void requireNoLoss(Manifest manifest, RunLength length) {
        long longest =
                manifest.chains().stream().mapToLong(ChainRecord::draws).max().orElse(0);
        if (length.draws() < longest) {
            throw new BadInputException("The fit already has " + longest + " draws in a chain, and is never shortened."
                    + " The number of draws is each chain's new total, so ask for " + longest + " or more.");
        }
    }

    private void requireUnchangedData(Origin origin) {
        File file = new File(origin.path());
        if (file.isAbsolute()
                && file.isFile()
                && file.canRead()
                && !TrialFile.sha256(file.toPath()).equals(origin.sha256())) {
            throw new BadInputException(file + " has changed since the fit began: its SHA-256 is no longer the one in"
                    + " fit.json. Fit the new data afresh, or put the old file back. To go on with the old data, which "
                    + folder + " has a copy of, resume with " + Setting.IGNORE_CHANGED_DATA + ".");
        }
    }

    private Trial trialOf(StoredFit fit) {
        if (trial == null) {
            return fit.trial()
                    .orElseThrow(() -> new BadInputException(folder + " has no readable bindex.patients, the fit's copy"
                            + " of the trial, so its chains cannot go on. Put that file back, or fit the data again."
                            + " The draws that it has can still be summarised and used to predict."));
        }
        Trial asFitted = EarlierGapModel.asFitted(trial, fit.manifest().encoding());
        if (!TrialFile.describes(fit.manifest(), asFitted)) {
            throw new BadInputException("The trial is not the one that the fit in " + folder + " began with.");
        }
        return asFitted;
    }

    private Manifest announceChanges(StoredFit fit, RunLength length) {
        List<ChainMark> unfinished = fit.marks().stream()
                .filter(mark -> mark.record().draws() < length.draws() || length.untilEss() > 0)
                .toList();
        for (ChainMark mark : unfinished) {
            ChainRecord chain = mark.record();
            if (chain.effort().sweeps() > 0 && !ChainRun.canRestore(ChainRun.startOf(mark))) {
                String detour = Release.hasSamplerOf(chain)
                        ? " has no checkpoint that can be used, so it first runs again from its start to where it was."
                        : " was run by another release's sampler, so it warms up again before it goes on.";
                execution
                        .observer()
                        .notice("Chain " + (chain.chain() + 1) + detour + " Its " + chain.draws() + " draws are kept.");
            }
        }
        String here = Release.backend(fit.layout());
        for (ChainMark mark : unfinished) {
            String there = mark.record().backend();
            if (!there.equals(here)) {
                execution
                        .observer()
                        .notice("The fit ran on another back end (" + there + ") than this one (" + here + "). "
                                + BYTES_MAY_DIFFER);
                return fit.manifest().withBackendChanged();
            }
        }
        return fit.manifest();
    }
}

package dev.bindex.internal.run;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.store.ChainMark;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.ChainWriter;
import dev.bindex.internal.store.FitSettings;
import dev.bindex.internal.store.FolderWriter;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.MemoryWriter;
import dev.bindex.internal.store.Origin;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.internal.store.TrialFacts;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** A fit about to start. Making one checks the data against the settings, before any folder is touched. */
public final class NewFit {
    private final Trial trial;
    private final FitSettings settings;
    private final List<ChainRecord> chains;
    private final Execution execution;
    private final Design design;
    private final Samplers samplers;

    public NewFit(Trial trial, FitSettings settings, List<Integer> chainNumbers, Execution execution) {
        this.trial = trial;
        this.settings = settings;
        this.design = Design.of(trial, settings.model());
        design.family().objectionToFitting(trial).ifPresent(objection -> {
            throw new BadInputException(objection);
        });
        this.chains = chainNumbers.stream()
                .map(chain -> Release.record(design.layout(), chain, 0, ChainRecord.Effort.NONE, 0))
                .toList();
        this.execution = execution;
        this.samplers = Samplers.of(design);
    }

    public Manifest manifest(Origin origin, TrialFacts facts, Encoding encoding) {
        return new Manifest(
                Release.VERSION,
                origin,
                facts,
                encoding,
                design.scaling(),
                Arrays.stream(samplers.priorDirection()).boxed().toList(),
                settings,
                chains,
                Manifest.Status.PARTIAL,
                false,
                ModelChecks.NONE);
    }

    public StoredFit intoMemory(Manifest manifest) {
        return StoppingRule.complete(new MemoryWriter(manifest, trial), samplers::create, execution);
    }

    public StoredFit intoFolder(Manifest manifest, Path folder, boolean replace) {
        try (FolderWriter writer = FolderWriter.create(manifest, trial, folder, replace, execution.checkpointNanos())) {
            writer.lockWarning().ifPresent(execution.observer()::notice);
            return StoppingRule.complete(writer, samplers::create, execution);
        }
    }

    /** Keeps nothing: each chain's draws go to the writer that is made for its number. */
    public void intoWriters(IntFunction<ChainWriter> writers) {
        List<ChainMark> marks =
                chains.stream().map(chain -> new ChainMark(chain, null)).toList();
        new ChainPool(marks, settings, design.layout(), execution)
                .run(
                        samplers::create,
                        position -> writers.apply(chains.get(position).chain()));
    }
}

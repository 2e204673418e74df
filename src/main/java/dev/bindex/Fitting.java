package dev.bindex;

import dev.bindex.internal.run.NewFit;
import dev.bindex.internal.store.ChainWriter;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.TrialFacts;
import dev.bindex.internal.store.TrialFile;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Starts the fit that a {@link Model} describes. */
final class Fitting {
    private final ModelOptions options;
    private final NewFit run;
    private final Manifest manifest;

    private Fitting(ModelOptions options, Trial trial, TrialFacts facts, Encoding encoding) {
        this.options = options;
        this.run = newFit(options, trial);
        this.manifest = run.manifest(options.origin, facts, encoding);
    }

    static Fitting of(ModelOptions options, Trial trial) {
        return new Fitting(options, trial, TrialFile.facts(trial, 0, Map.of(), List.of()), Encoding.identity(trial));
    }

    static Fitting of(ModelOptions options, EncodedTrial encoded) {
        if (encoded.family() != options.family) {
            throw new BadInputException(
                    "The table was encoded for a " + encoded.family() + " outcome, but the model is " + options.family
                            + ". Give the family to Columns.family, or model the encoded trial's own.");
        }
        TrialFacts facts =
                TrialFile.facts(encoded.trial(), encoded.dropped(), encoded.droppedByColumn(), encoded.notes());
        ModelOptions adapted = options.clone();
        adapted.prior = encoded.encoding().adapt(options.prior);
        return new Fitting(adapted, encoded.trial(), facts, encoded.encoding());
    }

    Fit intoMemory() {
        return new Fit(run.intoMemory(manifest), options.execution);
    }

    Fit intoFolder(Path folder) {
        return new Fit(run.intoFolder(manifest, folder, options.replace), options.execution);
    }

    static void intoSink(ModelOptions options, Trial trial, DrawSink sink) {
        if (options.length.untilEss() > 0) {
            throw new BadInputException(
                    "Running until an ESS needs the draws, which a sink does not give back. Fit into memory or a folder.");
        }
        Object turn = new Object();
        newFit(options, trial).intoWriters(chain -> new ChainWriter() {
            private long draw;

            @Override
            public void append(double[] values) {
                synchronized (turn) {
                    sink.accept(chain, draw++, values);
                }
            }
        });
    }

    private static NewFit newFit(ModelOptions options, Trial trial) {
        return new NewFit(trial, options.settings(trial), options.chainNumbers(), options.execution);
    }
}

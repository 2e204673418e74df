package dev.bindex.internal.store;

import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fit's trial, loaded on first use because prediction never needs it. Thread-safe. */
final class TrialSource implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient @Nullable Supplier<Optional<Trial>> loader;
    private @Nullable Trial trial;
    /** Predictions need them, so they outlast the trial's file. Null in an object that release 0.1.0 serialised. */
    private final @Nullable List<List<String>> groupLabels;

    private TrialSource(
            @Nullable Supplier<Optional<Trial>> loader, @Nullable Trial trial, List<List<String>> groupLabels) {
        this.groupLabels = groupLabels;
        this.loader = loader;
        this.trial = trial;
    }

    static TrialSource of(@Nullable Trial trial) {
        return new TrialSource(null, trial, trial == null ? List.of() : GroupsFile.labelsOf(trial));
    }

    static TrialSource lazy(Supplier<Optional<Trial>> loader, List<List<String>> groupLabels) {
        return new TrialSource(loader, null, groupLabels);
    }

    static TrialSource inFolder(FolderFiles files, Manifest manifest) {
        List<List<String>> labels = GroupsFile.read(files, manifest);
        return lazy(() -> TrialFile.read(files, manifest, labels), labels);
    }

    /** One list for each grouping, or none if they are not at hand. */
    List<List<String>> groupLabels() {
        return groupLabels == null ? List.of() : groupLabels;
    }

    synchronized Optional<Trial> get() {
        if (loader != null) {
            trial = loader.get().orElse(null);
            loader = null;
        }
        return Optional.ofNullable(trial);
    }

    private Object writeReplace() {
        return new TrialSource(null, get().orElse(null), groupLabels());
    }
}

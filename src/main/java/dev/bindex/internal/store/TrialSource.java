package dev.bindex.internal.store;

import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fit's trial, loaded on first use because prediction never needs it. Thread-safe. */
final class TrialSource implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient @Nullable Supplier<Optional<Trial>> loader;
    private @Nullable Trial trial;

    private TrialSource(@Nullable Supplier<Optional<Trial>> loader, @Nullable Trial trial) {
        this.loader = loader;
        this.trial = trial;
    }

    static TrialSource of(@Nullable Trial trial) {
        return new TrialSource(null, trial);
    }

    static TrialSource lazy(Supplier<Optional<Trial>> loader) {
        return new TrialSource(loader, null);
    }

    synchronized Optional<Trial> get() {
        if (loader != null) {
            trial = loader.get().orElse(null);
            loader = null;
        }
        return Optional.ofNullable(trial);
    }

    private Object writeReplace() {
        return of(get().orElse(null));
    }
}

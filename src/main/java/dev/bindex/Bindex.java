package dev.bindex;

import dev.bindex.internal.run.Release;
import dev.bindex.model.Family;
import java.nio.file.Path;

/**
 * The entry point. Thread-safe.
 *
 * <pre>{@code
 * Trial trial = Trial.builder().outcome(y).treated(a).index("age", age).index("diabetes", dm).build();
 * Fit fit = Bindex.model(family).chains(4).draws(2_000).seed(1).fit(trial);
 * double tbi = fit.predictor().benefit(64, 1).tbi();
 * }</pre>
 */
public final class Bindex {
    private Bindex() {}

    /**
     * {@return the model with its default settings}
     *
     * @param family the distribution of the outcome
     */
    public static Model model(Family family) {
        return new Model(family);
    }

    /**
     * {@return a request to finish or extend a fit} Nothing happens until {@link Resumption#run}.
     *
     * @param folder the fit's folder
     */
    public static Resumption resume(Path folder) {
        return new Resumption(folder);
    }

    /** {@return the kernels and the BLAS that this JVM uses} */
    public static Backend backend() {
        return new Backend();
    }

    /** {@return this release's version} */
    public static String version() {
        return Release.VERSION;
    }
}

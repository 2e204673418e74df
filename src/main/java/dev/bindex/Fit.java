package dev.bindex;

import dev.bindex.internal.posterior.draws.Alignment;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.history.HistoricalPrior;
import dev.bindex.internal.run.Execution;
import dev.bindex.internal.run.RunReport;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.FitFolder;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.Merging;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The posterior draws of one trial, and what they say. Immutable and thread-safe.
 *
 * <p>A fit from a folder reads its draws from there when they are needed, and needs no closing. If that folder's run
 * is still going, the fit stays as it was when opened.
 *
 * <p>Serialising a fit, to pass it between JVMs of one release, takes along all its draws and its trial; see
 * {@link #withoutTrial}. To keep a fit, {@link #save} it.
 */
public final class Fit implements Serializable {
    private static final long serialVersionUID = 1L;

    private final StoredFit stored;
    private final Execution execution;
    private transient @Nullable DrawSample sample;
    private transient @Nullable Summary summary;
    private transient @Nullable Predictor predictor;

    Fit(StoredFit stored, Execution execution) {
        this.stored = stored;
        this.execution = execution;
    }

    /**
     * {@return the fit in a folder, finished or not, once its checksums have been verified}
     *
     * @param folder needs only {@code fit.json} and the chain files
     */
    public static Fit open(Path folder) {
        return new Fit(FitFolder.read(folder), Execution.defaults());
    }

    /**
     * {@return the fit that one run of all these fits' chains would have made} See {@link Model#firstChain(int)}.
     *
     * @param fits in any order
     * @throws BadInputException if their data or settings differ, or a chain is repeated
     */
    public static Fit merge(List<Fit> fits) {
        return new Fit(Merging.merge(fits.stream().map(fit -> fit.stored).toList()), Execution.defaults());
    }

    /**
     * Writes this fit as a folder, which can be opened, merged and extended like any other.
     *
     * @param folder made if need be; it must not hold a fit
     */
    public void save(Path folder) {
        save(folder, false);
    }

    /**
     * Writes this fit as a folder.
     *
     * @param folder made if need be
     * @param replace whether a fit already there may be replaced; other files are never deleted
     */
    public void save(Path folder, boolean replace) {
        save(folder, replace, execution.observer()::notice);
    }

    /**
     * Writes this fit as a folder, and tells of anything unusual.
     *
     * @param folder made if need be
     * @param replace whether a fit already there may be replaced; other files are never deleted
     * @param notices told, for example, that the folder's file system has no locks
     */
    public void save(Path folder, boolean replace, Consumer<String> notices) {
        FitFolder.save(stored.checked(execution.workers()), folder, replace, notices);
    }

    /**
     * {@return the estimates, the diagnostics and any warnings}
     *
     * @throws BadInputException if the fit is unfinished and has no draws yet
     */
    public synchronized Summary summary() {
        if (summary == null) {
            summary = Summary.of(
                    sample(),
                    stored,
                    stored.fittedModel(),
                    encoding(),
                    trial().orElse(null),
                    stored.checked(execution.workers()).manifest().checks(),
                    RunReport.facts(stored.manifest()),
                    execution.workers());
        }
        return summary;
    }

    /**
     * {@return what gives each patient's benefit} It holds no patient rows, and does not depend on the fit's folder.
     *
     * @throws BadInputException if the fit is unfinished and has no draws yet
     */
    public synchronized Predictor predictor() {
        if (predictor == null) {
            predictor = Predictor.of(sample(), stored.fittedModel(), encoding());
        }
        return predictor;
    }

    /**
     * {@return this fit's posterior as the prior of another trial} Covariates are matched by name.
     *
     * @param next the other trial
     * @param weight how much this fit counts, above 0 and at most 1
     */
    public Prior priorFor(Trial next, double weight) {
        return HistoricalPrior.from(sample(), stored.fittedModel(), encoding(), next, weight);
    }

    /**
     * {@return the same, for a model that may take normal scores} What this fit says of a covariate is carried to the
     * scale on which that model takes it.
     *
     * @param next the other trial
     * @param weight how much this fit counts, above 0 and at most 1
     * @param model the model that will be fitted to the other trial
     */
    public Prior priorFor(Trial next, double weight, Model model) {
        return HistoricalPrior.from(
                sample(),
                stored.fittedModel(),
                encoding(),
                next,
                model.settledFor(next).extensions(),
                weight);
    }

    /** {@return the names of a draw's values, in order} */
    public List<String> parameterNames() {
        return stored.layout().names();
    }

    /** {@return the chains' numbers, in rising order} */
    public int[] chains() {
        return stored.manifest().chains().stream().mapToInt(ChainRecord::chain).toArray();
    }

    /**
     * {@return the number of draws that a chain has kept}
     *
     * @param chain one of {@link #chains}
     */
    public long drawCount(int chain) {
        return stored.length(position(chain));
    }

    /**
     * {@return a chain's draws by parameters, with the sign of beta aligned} For a very long chain, use
     * {@link #forEachDraw}.
     *
     * @param chain one of {@link #chains}
     */
    public double[][] draws(int chain) {
        long count = drawCount(chain);
        if (count > Integer.MAX_VALUE) {
            throw new BadInputException("The chain's " + count + " draws do not fit an array. Use forEachDraw.");
        }
        double[][] draws = new double[(int) count][];
        stream(chain, (unused, draw, values) -> draws[(int) draw] = values.clone());
        return draws;
    }

    /**
     * Streams every draw on the calling thread, chain after chain, with the sign of beta aligned.
     *
     * @param sink takes values in the order of {@link #parameterNames}
     */
    public void forEachDraw(DrawSink sink) {
        for (int chain : chains()) {
            stream(chain, sink);
        }
    }

    /** {@return false if the fit's run was still going, or had been interrupted} */
    public boolean isComplete() {
        return stored.manifest().status() != Manifest.Status.PARTIAL;
    }

    /** {@return the fit's settings} After a run until an ESS, its draws are the number that this took. */
    public Model model() {
        return new Model(ModelOptions.of(stored.manifest()));
    }

    /** {@return how named columns became the trial's numbers} */
    public Encoding encoding() {
        return stored.manifest().encoding();
    }

    /** {@return the trial, unless it was removed from the fit or its folder} */
    public Optional<Trial> trial() {
        return stored.trial();
    }

    /** {@return a copy that holds no patient rows, to save or send} Its summary says less. It predicts alike, except that it keeps no group's label or intercept, and so takes each as new. */
    public Fit withoutTrial() {
        return new Fit(stored.checked(execution.workers()).withoutTrial(), execution);
    }

    /** {@return the data's path, if it was given to {@link Model#source}} */
    public Optional<String> dataPath() {
        return Optional.of(stored.manifest().origin().path()).filter(path -> !path.isEmpty());
    }

    /** {@return the data's SHA-256, if it was given to {@link Model#source}} */
    public Optional<String> dataSha256() {
        return Optional.of(stored.manifest().origin().sha256()).filter(hash -> !hash.isEmpty());
    }

    /** {@return the command line that began the fit, if it was given to {@link Model#arguments}; or else nothing} */
    public List<String> arguments() {
        return stored.manifest().origin().arguments();
    }

    /** {@return the release of bindex that began the fit} */
    public String version() {
        return stored.manifest().version();
    }

    private synchronized DrawSample sample() {
        if (sample == null) {
            sample = stored.sample();
        }
        return sample;
    }

    private void stream(int chain, DrawSink sink) {
        if (drawCount(chain) == 0) {
            return;
        }
        Alignment alignment = sample().alignment();
        long[] next = {0};
        stored.forEachDraw(position(chain), values -> {
            alignment.apply(values, 0);
            sink.accept(chain, next[0]++, values);
        });
    }

    private int position(int chain) {
        int position = Arrays.binarySearch(chains(), chain);
        if (position < 0) {
            throw new BadInputException(
                    "The fit has no chain numbered " + chain + "; it has " + Arrays.toString(chains()) + ".");
        }
        return position;
    }
}

package dev.bindex;

import static dev.bindex.ModelOptions.notNegative;
import static dev.bindex.ModelOptions.within;
import static java.util.Objects.requireNonNull;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.store.Origin;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.EncodedTrial;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The model and its settings, ready to fit. Immutable and thread-safe: each setter returns a copy, or throws
 * {@link BadInputException}. It is serialisable, less its executor and listener.
 *
 * <p>On one back end, a chain's draws depend only on the trial, the statistical settings and the chain's number: never
 * on threads, timing or interruptions.
 */
public final class Model implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The default of {@link #maxDraws(long)}. */
    public static final long DEFAULT_MAX_DRAWS = 100_000;

    private final ModelOptions options;

    Model(Family family) {
        this(new ModelOptions(requireNonNull(family, "family")));
    }

    Model(ModelOptions options) {
        this.options = options;
    }

    /**
     * {@return a copy with this method}
     *
     * @param method {@link Method#EXACT} by default
     */
    public Model method(Method method) {
        return with(copy -> copy.method = requireNonNull(method, "method"));
    }

    /**
     * {@return a copy with this many B-splines in the contrast's curve}
     *
     * @param splines from 4 to 40; by default 11 for the exact method and 7 for the paper's
     */
    public Model basis(int splines) {
        return with(copy -> copy.basis =
                within("The size of the basis", splines, ModelSettings.MIN_BASIS, ModelSettings.MAX_BASIS));
    }

    /**
     * {@return a copy that fits the flexible model, or the paper's} The flexible model has three index terms in the
     * contrast, two in the main effect if that has any covariates, additive terms on both sides, sparse directions, a variance by arm where the family
     * has one, and normal scores for continuous covariates whose skewness passes 1.5. The next six settings override
     * it, whether they are made before or after. None of the seven goes with {@link Method#PAPER}.
     *
     * @param flexible false by default
     */
    public Model flexible(boolean flexible) {
        return with(copy -> copy.extensions = copy.extensions.withFlexible(flexible));
    }

    /**
     * {@return a copy whose contrast is a sum of this many index terms}
     *
     * @param count from 1, the default, to 4
     */
    public Model indices(int count) {
        within("The number of indices", count, 1, Extensions.MOST_INDICES);
        return with(copy -> copy.extensions = copy.extensions.withIndices(count));
    }

    /**
     * {@return a copy with this many index terms in the main effect, beside its linear part}
     *
     * @param count from 0, the default, to 4
     */
    public Model prognosticIndices(int count) {
        within("The number of prognostic indices", count, 0, Extensions.MOST_INDICES);
        return with(copy -> copy.extensions = copy.extensions.withPrognosticIndices(count));
    }

    /**
     * {@return a copy in which each covariate has a term of its own} Such a term is a line or a curve, and is absent unless the
     * data support it.
     *
     * @param sides {@link Additive#NONE} by default
     */
    public Model additive(Additive sides) {
        Objects.requireNonNull(sides);
        return with(copy -> copy.extensions = copy.extensions.withAdditive(sides));
    }

    /**
     * {@return a copy in which each direction uses only some covariates, and the linear main effects share a learned scale}
     *
     * @param sparse false by default
     */
    public Model sparse(boolean sparse) {
        return with(copy -> copy.extensions = copy.extensions.withSparse(sparse));
    }

    /**
     * {@return a copy in which each arm has a residual variance of its own}
     *
     * @param byArm false by default; only for a family that has a residual variance
     */
    public Model varianceByArm(boolean byArm) {
        return with(copy -> copy.extensions = copy.extensions.withVarianceByArm(byArm));
    }

    /**
     * {@return a copy that replaces these covariates by the normal scores of their ranks} Predictions still take raw
     * values.
     *
     * @param covariates of the index or the main effects; none by default
     */
    public Model normalScores(List<String> covariates) {
        return with(copy -> copy.extensions = copy.extensions.withNormalScores(List.copyOf(covariates)));
    }

    /**
     * {@return a copy that replaces these covariates by normal scores} See {@link #normalScores(List)}.
     *
     * @param first a covariate
     * @param others any more
     */
    public Model normalScores(String first, String... others) {
        return normalScores(Stream.concat(Stream.of(first), Stream.of(others)).toList());
    }

    /**
     * {@return a copy in which all that {@link #flexible(boolean)} would choose for this trial is set outright}
     *
     * @param trial the trial
     */
    public Model settledFor(Trial trial) {
        return with(copy -> copy.extensions = ExtensionChoice.of(copy.extensions.forTrial(copy.family, trial)));
    }

    /**
     * {@return a copy with this prior}
     *
     * @param prior {@link Prior#defaults} by default
     */
    public Model prior(Prior prior) {
        return with(copy -> copy.prior = requireNonNull(prior, "prior"));
    }

    /**
     * {@return a copy with this direction of benefit}
     *
     * @param higher whether higher outcomes are better; by default lower ones are
     */
    public Model higherIsBetter(boolean higher) {
        return with(copy -> copy.higherIsBetter = higher);
    }

    /**
     * {@return a copy with this least benefit that counts towards the TBI}
     *
     * @param benefit on the contrast's scale, and not negative; 0 by default
     */
    public Model threshold(double benefit) {
        return with(copy -> copy.threshold = notNegative("The threshold", benefit));
    }

    /**
     * {@return a copy that gives a survival outcome's risks by this time}
     *
     * @param time in the outcome's units, and no later than the longest follow-up; by default the median follow-up
     */
    public Model horizon(double time) {
        if (!(time > 0 && Double.isFinite(time))) {
            throw new BadInputException("The horizon is " + time + "; it must be a time greater than 0.");
        }
        return with(copy -> copy.horizon = time);
    }

    /**
     * {@return a copy with this many chains}
     *
     * @param count from 1 to 1,000; 4 by default
     */
    public Model chains(int count) {
        return with(copy -> copy.chains = within("The number of chains", count, 1, ModelOptions.MOST_CHAINS));
    }

    /**
     * {@return a copy whose chains are numbered from here} Runs elsewhere can take the others, for {@link Fit#merge}.
     *
     * @param chain 0 by default
     */
    public Model firstChain(int chain) {
        return with(copy -> copy.firstChain = chainNumber(chain));
    }

    /**
     * {@return a copy with this many sweeps of warm-up in each chain}
     *
     * @param sweeps they adapt the sampler and are not kept
     */
    public Model warmup(int sweeps) {
        return with(copy -> copy.warmup = within("The number of warm-up sweeps", sweeps, 0, Integer.MAX_VALUE));
    }

    /**
     * {@return a copy that keeps this many draws in each chain}
     *
     * @param count with {@link #untilEss(double)}, the least that it keeps
     */
    public Model draws(long count) {
        return with(copy -> copy.length = copy.length.withDraws(count));
    }

    /**
     * {@return a copy that runs this many sweeps for each kept draw}
     *
     * @param sweeps 1 by default
     */
    public Model thin(int sweeps) {
        return with(copy -> copy.thin = within("The thinning", sweeps, 1, ModelOptions.MOST_THIN));
    }

    /**
     * {@return a copy that samples until each monitored quantity has this bulk ESS, with R-hat at most 1.01} The chains
     * grow by half between checks, up to {@link #maxDraws(long)}; the summary warns if that was not enough.
     *
     * @param ess the effective sample size, or 0, the default, to stop at {@link #draws(long)}
     */
    public Model untilEss(double ess) {
        return with(copy -> copy.length = copy.length.withUntilEss(ess));
    }

    /**
     * {@return a copy with this cap on {@link #untilEss(double)}}
     *
     * @param count draws in each chain
     */
    public Model maxDraws(long count) {
        return with(copy -> copy.length = copy.length.withMaxDraws(count));
    }

    /**
     * {@return a copy with this seed}
     *
     * @param seed 1 by default
     */
    public Model seed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    /**
     * {@return a copy that proposes directions with this fixed concentration}
     *
     * @param concentration of a von Mises-Fisher proposal, or 0, the default, to adapt it during warm-up
     */
    public Model proposalConcentration(double concentration) {
        return with(copy -> copy.proposalConcentration = notNegative("The proposal concentration", concentration));
    }

    /**
     * {@return a copy that samples on at most this many threads, the calling thread among them}
     *
     * @param count by default, the number of processors
     */
    public Model threads(int count) {
        return with(copy -> copy.execution = copy.execution.withThreads(count));
    }

    /**
     * {@return a copy that takes its extra sampling threads from an executor} The calling thread still runs chains, so
     * the executor may be of any size, or busy.
     *
     * @param executor never shut down here; by default each run starts daemon threads of its own
     */
    public Model executor(Executor executor) {
        return with(copy -> copy.execution = copy.execution.withExecutor(executor));
    }

    /**
     * {@return a copy that reports its progress}
     *
     * @param listener called on the thread that fits
     */
    public Model progress(ProgressListener listener) {
        return with(copy -> copy.execution = copy.execution.withObserver(new ListenerAdapter(listener)));
    }

    /**
     * {@return a copy that takes checkpoints this often when it fits into a folder}
     *
     * @param seconds 3 by default
     */
    public Model checkpointSeconds(double seconds) {
        return with(copy -> copy.execution = copy.execution.withCheckpointSeconds(seconds));
    }

    /**
     * {@return a copy that may replace a fit already in the folder} Other files are never deleted, and the old fit
     * goes only once the new data and settings have passed their checks.
     *
     * @param replace false by default
     */
    public Model replace(boolean replace) {
        return with(copy -> copy.replace = replace);
    }

    /**
     * {@return a copy that records the file that the trial came from} A resume is refused if that file has changed.
     *
     * @param path the file's absolute path; any other text is only recorded
     * @param sha256 of the file's bytes, in hexadecimal
     */
    public Model source(String path, String sha256) {
        if (!sha256.matches("\\p{XDigit}{64}")) {
            throw new BadInputException("'" + sha256 + "' is not a SHA-256, which has 64 hexadecimal digits.");
        }
        return with(copy -> copy.origin =
                new Origin(requireNonNull(path, "path"), sha256.toLowerCase(Locale.ROOT), copy.origin.arguments()));
    }

    /**
     * {@return a copy that records the command line that asked for the fit, for the report to show}
     *
     * @param arguments those that follow the program's name
     */
    public Model arguments(List<String> arguments) {
        return with(copy -> copy.origin = new Origin(copy.origin.path(), copy.origin.sha256(), arguments));
    }

    /**
     * {@return the fit of a trial, with its draws in memory}
     *
     * @param trial the trial
     */
    public Fit fit(Trial trial) {
        return Fitting.of(options, trial).intoMemory();
    }

    /**
     * {@return the fit of a table's trial, with its draws in memory} It predicts from columns of the same names.
     *
     * @param trial encoded for this model's family
     */
    public Fit fit(EncodedTrial trial) {
        return Fitting.of(options, trial).intoMemory();
    }

    /**
     * {@return the fit of a trial, streamed into a folder} Memory does not grow with the chains' length, and
     * {@link Bindex#resume} finishes the fit after any interruption.
     *
     * @param trial the trial
     * @param folder made if need be
     */
    public Fit fit(Trial trial, Path folder) {
        return Fitting.of(options, trial).intoFolder(folder);
    }

    /**
     * {@return the fit of a table's trial, streamed into a folder} See {@link #fit(Trial, Path)}.
     *
     * @param trial encoded for this model's family
     * @param folder made if need be
     */
    public Fit fit(EncodedTrial trial, Path folder) {
        return Fitting.of(options, trial).intoFolder(folder);
    }

    /**
     * Runs the chains into a sink, and keeps nothing. The draws come as sampled: the sign of beta is not aligned.
     *
     * @param trial the trial
     * @param sink takes values in the order of {@link #parameterNames}
     */
    public void sample(Trial trial, DrawSink sink) {
        Fitting.intoSink(options, trial, requireNonNull(sink, "sink"));
    }

    /**
     * {@return one chain at its start, for a host that owns the loop} It follows the same path as in a fit.
     *
     * @param trial the trial
     * @param chain the chain's number, from 0
     */
    public Chain chain(Trial trial, int chain) {
        return new Chain(Design.of(trial, options.model(trial)), chainNumber(chain));
    }

    /**
     * {@return the marginal log posterior of the direction, given the rest of a draw}
     *
     * @param trial the trial
     * @param draw values in the order of {@link #parameterNames}, from a fit, a chain or a sampler of your own
     */
    public DirectionDensity directionDensity(Trial trial, double[] draw) {
        Design design = Design.of(trial, options.model(trial));
        return new DirectionDensity(design, Samplers.of(design), draw);
    }

    /**
     * {@return the names of a draw's values, in order}
     *
     * @param trial the trial
     */
    public List<String> parameterNames(Trial trial) {
        return Design.of(trial, options.model(trial)).layout().names();
    }

    /** {@return the outcome's family} */
    public Family family() {
        return options.family;
    }

    /** {@return the method} */
    public Method method() {
        return options.method;
    }

    /** {@return the number of B-splines} */
    public int basis() {
        return options.splines();
    }

    /** {@return whether some settings are left to the flexible model} In {@link Fit#model} all are settled. */
    public boolean flexible() {
        return options.extensions.flexible();
    }

    /** {@return the number of index terms in the contrast} */
    public int indices() {
        return extensions().indices();
    }

    /** {@return the number of index terms in the main effect} See also {@link #settledFor}. */
    public int prognosticIndices() {
        return extensions().prognosticIndices();
    }

    /** {@return where each covariate has a term of its own} */
    public Additive additive() {
        return extensions().additive();
    }

    /** {@return whether the directions are sparse} */
    public boolean sparse() {
        return extensions().sparse();
    }

    /** {@return whether each arm has its own residual variance} */
    public boolean varianceByArm() {
        return extensions().varianceByArm();
    }

    /** {@return the covariates that were named for normal scores} See also {@link #settledFor}. */
    public List<String> normalScores() {
        return extensions().normalScores();
    }

    /** {@return the prior} */
    public Prior prior() {
        return options.prior;
    }

    /** {@return whether higher outcomes are better} */
    public boolean higherIsBetter() {
        return options.higherIsBetter;
    }

    /** {@return the time by which risks are given, if it was set} In {@link Fit#model} it is settled. */
    public OptionalDouble horizon() {
        return options.horizon > 0 ? OptionalDouble.of(options.horizon) : OptionalDouble.empty();
    }

    /** {@return the least benefit that counts} */
    public double threshold() {
        return options.threshold;
    }

    /** {@return the number of chains} */
    public int chains() {
        return options.chains;
    }

    /** {@return the first chain's number} */
    public int firstChain() {
        return options.firstChain;
    }

    /** {@return the sweeps of warm-up in each chain} */
    public int warmup() {
        return options.warmup;
    }

    /** {@return the draws kept in each chain} */
    public long draws() {
        return options.length.draws();
    }

    /** {@return the sweeps for each kept draw} */
    public int thin() {
        return options.thin;
    }

    /** {@return the ESS to run for, or 0} */
    public double untilEss() {
        return options.length.untilEss();
    }

    /** {@return the cap on each chain's draws when running for an ESS} */
    public long maxDraws() {
        return options.length.maxDraws();
    }

    /** {@return the seed} */
    public long seed() {
        return options.seed;
    }

    /** {@return the proposal's fixed concentration, or 0 if it adapts} */
    public double proposalConcentration() {
        return options.proposalConcentration;
    }

    Extensions extensions() {
        return options.extensions.forFamily(options.family);
    }

    private static int chainNumber(int chain) {
        return within("The chain's number, counted from 0,", chain, 0, ModelOptions.LAST_CHAIN);
    }

    private Model with(Consumer<ModelOptions> change) {
        ModelOptions copy = options.clone();
        change.accept(copy);
        return new Model(copy);
    }
}

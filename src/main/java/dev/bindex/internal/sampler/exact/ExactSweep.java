package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.mcmc.VarianceStep;
import dev.bindex.internal.sampler.mcmc.VonMisesFisher;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sweep of the {@code exact} method, and its warm-up. Warm-up runs in windows. After the first, the chain searches
 * for peaks; after each later one it refits its proposal and sets its effort; and after every one it freezes a new
 * surrogate. The last stretch only tunes step sizes, and then nothing changes again.
 */
public final class ExactSweep implements Sweep {
    /** Where the windows end, as shares of the warm-up. */
    private static final double[] WINDOW_ENDS = {0.01, 0.04, 0.12, 0.28, 0.55, 0.9};

    private static final int FIRST_SETTLED_WINDOW = 3;
    private static final int SHORTEST_INFORMATIVE_WINDOW = 10;

    private final ChainContext context;
    private final long warmup;
    private final Parameters point;
    private final MainStep main;
    private final @Nullable MixtureProposal mixture;
    private final MarginalWalk walk;
    private final CurveStep curve;
    private final VarianceStep variance;
    private final Tuning effort;
    private final StepSize caution = new StepSize(0.5, 0.5, 0.95);
    private final List<Parameters> anchors = new ArrayList<>();
    private @Nullable Surrogate surrogate;
    private Window window;
    private int windowsDone;
    private long windowStart;

    public ExactSweep(ChainContext context) {
        this(context, CurveStep.Correction.EXACT);
    }

    /** Any correction but the exact one gives a wrong sampler, for showing that calibration can tell. */
    public ExactSweep(ChainContext context, CurveStep.Correction correction) {
        this.context = context;
        warmup = context.design().settings().warmup();
        double fixedConcentration = context.design().settings().proposalConcentration();
        mixture = fixedConcentration > 0 || context.indexCount() == 1 ? null : new MixtureProposal(context);
        walk = new MarginalWalk(
                context,
                mixture != null
                        ? mixture
                        : new VonMisesFisher(context.random(), context.indexCount(), fixedConcentration));
        main = new MainStep(context);
        curve = new CurveStep(context, walk, correction);
        variance = new VarianceStep(context);
        effort = new Tuning(context.indexCount());
        window = new Window(context.design());
        point = ExactStart.dispersed(context);
        anchors.add(point.copy());
        freeze();
    }

    @Override
    public void run(long sweepsBefore) {
        boolean adapting = sweepsBefore < warmup;
        for (int round = 0; round < effort.rounds; round++) {
            round(adapting);
        }
        if (adapting && windowsDone < WINDOW_ENDS.length) {
            long end = Math.max(windowStart + 1, (long) (WINDOW_ENDS[windowsDone] * (double) warmup));
            window.addSweep(point, end - sweepsBefore - 1, end - windowStart);
            if (sweepsBefore + 1 == end) {
                closeWindow(end);
            }
        }
    }

    private void round(boolean adapting) {
        Surrogate frozen = surrogate();
        frozen.refresh();
        boolean passed = curve.run(point, frozen, effort.strides, 1, adapting ? window.walks : null);
        for (int i = 0; i < effort.cautious; i++) {
            boolean accepted = curve.run(point, frozen, 1, caution.value(), null);
            if (adapting) {
                caution.update(accepted);
            }
        }
        main.run(point, adapting);
        variance.draw(point, context.likelihood().value());
        if (adapting) {
            window.addRound(point, passed);
        }
    }

    private void closeWindow(long end) {
        surrogate = null; // Its memory is needed for what follows.
        context.likelihood().keepRows(true);
        anchors.clear();
        if (windowsDone == 0) {
            List<Mode> peaks = ExactStart.findPeaks(context, point);
            anchors.add(point.copy());
            if (mixture != null) {
                mixture.use(MixtureFit.around(peaks, context.design().basis()));
            }
        } else {
            anchors.addAll(window.anchors);
            if (end - windowStart >= SHORTEST_INFORMATIVE_WINDOW) {
                learnFromWindow();
            }
        }
        main.angle.restart();
        caution.restart();
        walk.restartTuning();
        window = new Window(context.design());
        windowStart = end;
        windowsDone++;
        freeze();
    }

    private void learnFromWindow() {
        effort.adapt(window, mixture == null ? 0 : mixture.shapes().size(), windowsDone >= FIRST_SETTLED_WINDOW);
        if (mixture != null) {
            mixture.use(MixtureFit.refit(context, mixture.shapes(), window.walks));
        }
    }

    private void freeze() {
        context.likelihood().keepRows(true);
        surrogate = new Surrogate(context, anchors);
        context.likelihood().keepRows(false);
        main.use(surrogate);
        context.likelihood().moveTo(point);
    }

    @Override
    public Parameters point() {
        return point;
    }

    @Override
    public long directionSteps() {
        return walk.directionSteps();
    }

    /** The parts of the sweep, for benchmarks of single steps. */
    public Surrogate surrogate() {
        return Objects.requireNonNull(surrogate);
    }

    public MarginalWalk walk() {
        return walk;
    }

    public CurveStep curveStep() {
        return curve;
    }

    public MainStep mainStep() {
        return main;
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        main.angle.sync(codec);
        walk.sync(codec);
        effort.sync(codec);
        caution.sync(codec);
        codec.sync(anchors, point::copy, anchor -> anchor.sync(codec));
        windowsDone = codec.sync(windowsDone);
        windowStart = codec.sync(windowStart);
        if (windowsDone < WINDOW_ENDS.length) {
            window.sync(codec);
        }
        if (codec.restoring()) {
            surrogate = null;
            freeze();
        }
    }
}

package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.state.MoveCounts;
import dev.bindex.internal.state.StateCodec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The step sizes and the counted decisions of a plan's moves, by name. Each move enters its own when it is made. */
public final class Ledger {
    private final Function<String, Acceptance> newAcceptance;
    private final Map<String, Acceptance> acceptances = new LinkedHashMap<>();
    private final Map<String, StepSize> stepSizes = new LinkedHashMap<>();
    private Map<String, StepSize> inherited = Map.of();
    private long directionSteps;

    public Ledger(Randomness random) {
        this(name -> new Acceptance(random));
    }

    public Ledger(Function<String, Acceptance> newAcceptance) {
        this.newAcceptance = newAcceptance;
    }

    /** An empty ledger for the next plan, whose step sizes start where these have come to. */
    public Ledger next() {
        Ledger next = new Ledger(newAcceptance);
        next.inherited = stepSizes;
        next.directionSteps = directionSteps;
        return next;
    }

    public Acceptance acceptance(String move) {
        return acceptances.computeIfAbsent(move, newAcceptance);
    }

    public StepSize stepSize(String move, StepSize.Range range) {
        StepSize earlier = inherited.get(move);
        double start = earlier == null ? range.initial() : Math.min(range.largest(), earlier.value);
        return stepSizes.computeIfAbsent(move, name -> new StepSize(range, start, acceptance(name)));
    }

    /** Starts to tune every step size. */
    public List<DualAveraging> startTuning() {
        return stepSizes.values().stream().map(DualAveraging::new).toList();
    }

    /** The share of a move's proposals that were accepted; NaN if it made none. */
    public double acceptanceRate(String move) {
        Acceptance acceptance = acceptances.get(move);
        return acceptance == null ? Double.NaN : acceptance.counts(move).acceptanceRate();
    }

    public List<MoveCounts> counts() {
        return acceptances.entrySet().stream()
                .map(entry -> entry.getValue().counts(entry.getKey()))
                .toList();
    }

    public void countDirectionStep() {
        directionSteps++;
    }

    /** Metropolis steps on beta, in this plan and all before it. */
    public long directionSteps() {
        return directionSteps;
    }

    /** To restore it, the same moves must have been made first. */
    public void sync(StateCodec codec) {
        acceptances.values().forEach(acceptance -> acceptance.sync(codec));
        stepSizes.values().forEach(step -> step.value = codec.sync(step.value));
        directionSteps = codec.sync(directionSteps);
    }
}

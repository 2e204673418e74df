package dev.bindex.internal.store;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.FittedTrial;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.summary.ScoredSample;
import dev.bindex.internal.term.InterceptMoments;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A fit as of one moment, wherever its draws are. Chains are addressed by position. Immutable and thread-safe. */
public final class StoredFit implements Draws, Serializable {
    private static final long serialVersionUID = 1L;

    /** The checks need only posterior means, which this many draws give to a tenth of an sd. */
    private static final int DRAWS_FOR_CHECKS = 100;

    private final Manifest manifest;
    private final DrawLayout layout;
    private final StoredChain[] chains;
    private final TrialSource trial;

    StoredFit(Manifest manifest, List<StoredChain> chains, TrialSource trial) {
        this.manifest = manifest.withChains(
                chains.stream().map(chain -> chain.mark().record()).toList());
        this.layout = manifest.layout();
        this.chains = chains.toArray(StoredChain[]::new);
        this.trial = trial;
    }

    public Manifest manifest() {
        return manifest;
    }

    public FittedModel fittedModel() {
        FitSettings settings = manifest.settings();
        return new FittedModel(manifest.scaling(), settings.model(), settings.higherIsBetter(), settings.threshold());
    }

    /** Reads the aligned draws that summaries and predictions use. */
    public DrawSample sample() {
        return DrawSample.of(this, manifest.priorDirectionArray());
    }

    public Optional<Trial> trial() {
        return trial.get();
    }

    /** The same with the model's checks up to date in its manifest, if it has draws and its trial. */
    public StoredFit checked(Workers workers) {
        long draws = 0;
        for (StoredChain chain : chains) {
            draws += chain.length();
        }
        Trial patients =
                draws == 0 || draws == manifest.checks().draws() || lacksIntercepts() ? null : trial().orElse(null);
        if (patients == null) {
            return this;
        }
        Scorer scorer =
                new Scorer(DrawSample.of(this, manifest.priorDirectionArray(), DRAWS_FOR_CHECKS), fittedModel());
        ModelChecks checks =
                ScoredSample.check(new FittedTrial(patients, manifest.encoding(), scorer, workers), sample());
        return new StoredFit(manifest.withChecks(checks), storedChains(), trial);
    }

    public StoredFit withoutTrial() {
        // With groups, a chain's state and moments hold a value for each.
        List<StoredChain> kept = manifest.scaling().groups().isEmpty()
                ? storedChains()
                : storedChains().stream().map(StoredChain::drawsAlone).toList();
        return new StoredFit(manifest.withChecks(manifest.checks().anonymous()), kept, TrialSource.of(null));
    }

    @Override
    public GroupIntercepts intercepts() {
        return marks().stream()
                .flatMap(mark -> Stream.ofNullable(mark.intercepts()))
                .reduce(InterceptMoments::plus)
                .map(moments -> GroupIntercepts.of(manifest.scaling().groups(), groupLabels(), moments))
                .orElse(GroupIntercepts.NONE);
    }

    /** Whether it has groups but not their intercepts, without which its patients' fitted values would be wrong. */
    public boolean lacksIntercepts() {
        return !manifest.scaling().groups().isEmpty() && marks().stream().allMatch(mark -> mark.intercepts() == null);
    }

    List<List<String>> groupLabels() {
        return trial.groupLabels();
    }

    public List<ChainMark> marks() {
        return storedChains().stream().map(StoredChain::mark).toList();
    }

    /** Passes each of a chain's draws in turn, as sampled, in one reused array. */
    public void forEachDraw(int position, Consumer<double[]> action) {
        chains[position].forEachDraw(action);
    }

    @Override
    public DrawLayout layout() {
        return layout;
    }

    @Override
    public int chains() {
        return chains.length;
    }

    @Override
    public long length(int chain) {
        return chains[chain].length();
    }

    @Override
    public void read(int chain, long from, int count, long stride, double[] into) {
        chains[chain].draws().read(from, count, stride, into);
    }

    List<StoredChain> storedChains() {
        return List.of(chains);
    }
}

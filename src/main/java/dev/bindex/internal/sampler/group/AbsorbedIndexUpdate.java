package dev.bindex.internal.sampler.group;

import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The update of an index term that is constant in each group, as when a patient's visits share their arm and
 * covariates. Given the intercepts such a term could hardly move. With them integrated out, the surrogate is again a
 * weighted regression on the rows, so the usual update serves.
 */
final class AbsorbedIndexUpdate implements TermUpdate {
    private final Likelihood likelihood;
    private final TermUpdate update;
    private final List<Absorption> choices;
    private Absorption absorption;

    AbsorbedIndexUpdate(ChainContext context, TermUpdate update, List<Absorption> choices) {
        this.update = update;
        this.choices = choices;
        likelihood = context.likelihood();
        absorption = choices.get(0);
    }

    @Override
    public void use(Surrogate surrogate) {
        // The grouping that leaves the term the least information is the one that would hold it back most.
        absorption =
                Collections.min(choices, Comparator.comparingDouble(each -> each.weightLeft(each.lambda(surrogate))));
        Parameters last =
                surrogate.anchors().get(surrogate.anchors().size() - 1).copy();
        likelihood.absorbInto(absorption, last);
        update.use(surrogate.collapsedOver(absorption));
        likelihood.stopAbsorbing(last);
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        likelihood.absorbInto(absorption, point);
        update.update(point, adapting);
        likelihood.stopAbsorbing(point);
    }

    @Override
    public void closeWindow(boolean informative) {
        update.closeWindow(informative);
    }

    @Override
    public void sync(StateCodec codec) {
        update.sync(codec);
    }
}

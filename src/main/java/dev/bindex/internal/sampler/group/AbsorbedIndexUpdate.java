package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The update of an index term in a trial with groups. Where a patient's visits share their arm and covariates, the term
 * could hardly move given the intercepts, so they absorb it, and its surrogate has them integrated out. If the term is
 * constant in each group, that only changes the rows' weights. Otherwise it makes each step several times dearer, and is
 * done only where it repays that.
 */
final class AbsorbedIndexUpdate implements TermUpdate {
    /** Where the intercepts leave each covariate more than this share of its information, more scans are cheaper. */
    private static final double CONFOUNDED = 0.3;

    private final Likelihood likelihood;
    private final IndexDesign index;
    private final IndexUpdate update;
    private final List<Absorption> all;
    private final List<Absorption> fixing;
    /** Whether a frozen slope can err, and can be renewed: other terms may change places with the leading one. */
    private final boolean renews;

    private @Nullable Absorption absorption;
    private @Nullable Surrogate collapsed;

    AbsorbedIndexUpdate(ChainContext context, int term, IndexUpdate update, List<Absorption> all) {
        this.update = update;
        this.all = all;
        likelihood = context.likelihood();
        index = context.design().indexTerms().get(term);
        Design design = context.design();
        renews = term == 0
                && design.settings().extensions().indices() == 1
                && !design.family().isQuadratic();
        fixing = all.stream().filter(each -> each.groups().fixes(index)).toList();
    }

    @Override
    public void use(Surrogate surrogate) {
        // The grouping that leaves the term the least information is the one that would hold it back most.
        Absorption chosen = (fixing.isEmpty() && !update.usesGradient() ? all : fixing)
                .stream()
                        .min(Comparator.comparingDouble(each -> leastShareLeft(each, surrogate)))
                        .filter(each -> !fixing.isEmpty() || leastShareLeft(each, surrogate) < CONFOUNDED)
                        .orElse(null);
        absorption = chosen;
        if (chosen == null) {
            update.use(surrogate);
            return;
        }
        Parameters last =
                surrogate.anchors().get(surrogate.anchors().size() - 1).copy();
        likelihood.absorbInto(chosen, last);
        collapsed = fixing.isEmpty() ? surrogate.absorbedBy(chosen) : surrogate.collapsedOver(chosen);
        update.use(collapsed);
        likelihood.stopAbsorbing(last);
    }

    /** Whether these intercepts absorb the term under the present surrogate. */
    boolean isAbsorbedBy(Absorption intercepts) {
        return intercepts.equals(absorption);
    }

    private double leastShareLeft(Absorption intercepts, Surrogate surrogate) {
        double lambda = intercepts.lambda(surrogate);
        return IntStream.range(0, index.dimension())
                .mapToDouble(column -> intercepts.shareLeft(index, column, lambda))
                .filter(Double::isFinite)
                .min()
                .orElse(1);
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        if (absorption == null) {
            update.update(point, adapting);
            return;
        }
        likelihood.absorbInto(absorption, point);
        if (renews && collapsed != null) {
            collapsed.renewSlope();
            update.surrogate().rebase(collapsed);
        }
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

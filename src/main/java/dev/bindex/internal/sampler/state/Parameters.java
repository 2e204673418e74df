package dev.bindex.internal.sampler.state;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;

/** One point of the model, on the sampler's scale. */
public final class Parameters {
    /** The linear main effects. */
    public final double[] m;

    /** In the order of {@link Design#indexTerms}. */
    public final IndexParameters[] indices;

    /** In the order of {@link Design#additiveTerms}. */
    public final AdditiveParameters[] additive;

    /** The outcome family's own parameters. */
    public final double[] family;

    /** The prior sd of the linear main effects that have no prior of their own. Only a sparse model learns it. */
    public double mainSd = MainPrior.EFFECT_SD;

    /** For each of {@link Design#groups}, the groups' intercepts and their sd. */
    public final double[][] intercepts;

    public final double[] groupSd;

    private final Design design;
    private final OutcomeFamily outcomeFamily;

    public Parameters(Design design) {
        this.design = design;
        outcomeFamily = design.family();
        m = new double[design.main().size()];
        groupSd = new double[design.groups().size()];
        intercepts = new double[groupSd.length][];
        for (int k = 0; k < groupSd.length; k++) {
            intercepts[k] = new double[design.groups().get(k).count()];
            groupSd[k] = 1;
        }
        indices = new IndexParameters[design.indexTerms().size()];
        for (int k = 0; k < indices.length; k++) {
            indices[k] = new IndexParameters(
                    design.indexTerms().get(k).dimension(),
                    design.indexTerms().get(k).curves() * design.settings().basis());
        }
        additive = design.layout().additiveTerms().stream()
                .map(AdditiveParameters::new)
                .toArray(AdditiveParameters[]::new);
        family = new double[outcomeFamily.parameters().size()];
        for (int j = 0; j < family.length; j++) {
            family[j] = outcomeFamily.parameters().get(j).start();
        }
    }

    /** The first term of the contrast, which is the only index term of the paper's model. */
    public IndexParameters leading() {
        return indices[0];
    }

    /** phi, by which the likelihood's values are divided. */
    public double dispersion() {
        return outcomeFamily.dispersion(family);
    }

    /** A group's own effect in the comparison that has these weights on the contrasts. */
    public double groupEffect(double[] code, int group) {
        double sum = 0;
        for (int contrast = 0; contrast < code.length; contrast++) {
            sum += code[contrast] * intercepts[intercepts.length - code.length + contrast][group];
        }
        return sum;
    }

    public Parameters copy() {
        Parameters copy = new Parameters(design);
        copy.set(this);
        return copy;
    }

    public void set(Parameters from) {
        SmallVectors.copy(from.m, m);
        mainSd = from.mainSd;
        SmallVectors.copy(from.groupSd, groupSd);
        for (int k = 0; k < intercepts.length; k++) {
            SmallVectors.copy(from.intercepts[k], intercepts[k]);
        }
        SmallVectors.copy(from.family, family);
        for (int k = 0; k < indices.length; k++) {
            indices[k].set(from.indices[k]);
        }
        for (int k = 0; k < additive.length; k++) {
            additive[k].set(from.additive[k]);
        }
    }

    public boolean isFinite() {
        for (IndexParameters index : indices) {
            if (!index.isFinite()) {
                return false;
            }
        }
        return Double.isFinite(
                SmallVectors.dot(m, m) + SmallVectors.dot(groupSd, groupSd) + SmallVectors.dot(family, family));
    }

    public void sync(StateCodec codec) {
        codec.sync(m);
        mainSd = codec.sync(mainSd);
        codec.sync(family);
        codec.sync(groupSd);
        for (double[] values : intercepts) {
            codec.sync(values);
        }
        for (IndexParameters index : indices) {
            index.sync(codec);
        }
        for (AdditiveParameters term : additive) {
            term.sync(codec);
        }
    }
}

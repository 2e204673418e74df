package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.proposal.AxialShape;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The settings of one index term's moves. Any values give a valid sampler, and only its speed depends on them. */
public final class TermTuning {
    /** In fewer dimensions, jumps from the mixture are accepted often enough to beat a trajectory's cost. */
    public static final int LEAST_GRADIENT_DIMENSION = 8;

    /** The strides of a walk. */
    public int walkLength = 2;

    /** The share of the direction's strides that are gradient moves. */
    public double gradientShare;

    /** The short transitions that follow each full one. */
    public int shortTransitions = 2;

    /** Whether the walk is followed by a joint trajectory on the true likelihood. */
    public boolean joint;

    /** The roughness from which an umbrella's weight rises; infinite for no umbrella. */
    public double umbrellaKnee = Double.POSITIVE_INFINITY;

    /** The mixture from which directions are proposed. While it is empty, they are proposed by coordinates. */
    final List<AxialShape> mixture = new ArrayList<>();

    /** How readily each covariate is proposed for a sparse direction. */
    final double[] appeal;

    public final boolean suitsGradients;

    TermTuning(ModelSettings settings, IndexDesign term) {
        int p = term.dimension();
        suitsGradients = p >= LEAST_GRADIENT_DIMENSION
                && !settings.extensions().sparse()
                && settings.proposalConcentration() == 0;
        gradientShare = suitsGradients ? 0.9 : 0;
        appeal = new double[p];
        Arrays.fill(appeal, 1);
    }

    boolean needsGradient() {
        return gradientShare > 0 || joint;
    }

    boolean hasUmbrella() {
        return Double.isFinite(umbrellaKnee);
    }

    void sync(StateCodec codec) {
        walkLength = codec.sync(walkLength);
        gradientShare = codec.sync(gradientShare);
        shortTransitions = codec.sync(shortTransitions);
        joint = codec.sync(joint ? 1 : 0) == 1;
        umbrellaKnee = codec.sync(umbrellaKnee);
        codec.sync(mixture, () -> new AxialShape(appeal.length), shape -> shape.sync(codec));
        codec.sync(appeal);
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A fixed normal stand-in for the likelihood, from which the exact method proposes. Each row's log likelihood becomes
 * the parabola with its mean slope and mean curvature over a few anchor draws. Means, rather than values at the mean,
 * keep the curvature of rows that sit against a wall, as under separation. The anchors determine it, so a checkpoint
 * needs only them.
 */
public final class Surrogate {
    private final ChainContext context;
    private final List<Parameters> anchors;
    private final double[][] weight;
    private final double[][] response;
    private final @Nullable Collapse collapse;

    /** How intercepts are integrated out: by a factor on each group's weights, or else by the surrogate's user. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Collapse(Absorption intercepts, double[] shareLeft, boolean leftToUser) {}

    /** Freezes the surrogate at the anchors, and chooses there the precision of later passes. It moves the likelihood, which must be keeping its rows. */
    public Surrogate(ChainContext context, List<Parameters> anchors) {
        this.context = context;
        this.anchors = anchors;
        collapse = null;
        RowMatrix shape = context.design().index();
        weight = shape.newVector();
        response = shape.newVector();
        double[][] meanEta = shape.newVector();
        context.likelihood().useDouble();
        for (Parameters anchor : anchors) {
            context.likelihood().moveTo(anchor);
            context.team().run((chunk, work) -> addAnchor(chunk, meanEta[chunk], work), shape.chunks());
        }
        for (int chunk = 0; chunk < weight.length; chunk++) {
            for (int i = 0; i < shape.rowsIn(chunk); i++) {
                response[chunk][i] += weight[chunk][i] * meanEta[chunk][i];
            }
        }
        context.likelihood().choosePrecision(anchors);
    }

    private Surrogate(Surrogate whole, Absorption intercepts, double[] shareLeft, boolean leftToUser) {
        context = whole.context;
        anchors = whole.anchors;
        collapse = new Collapse(intercepts, shareLeft, leftToUser);
        weight = context.design().index().newVector();
        response = context.design().index().newVector();
        for (int chunk = 0; chunk < weight.length; chunk++) {
            intercepts.groups().addScaled(chunk, shareLeft, whole.weight[chunk], weight[chunk]);
            intercepts.groups().addScaled(chunk, shareLeft, whole.response[chunk], response[chunk]);
        }
    }

    /** With one grouping's intercepts integrated out, for a term that is constant in each of its groups. */
    public Surrogate collapsedOver(Absorption intercepts) {
        double lambda = intercepts.lambda(this);
        double[] shareLeft = new double[intercepts.groups().count()];
        Arrays.setAll(shareLeft, g -> lambda / (intercepts.groupWeight()[g] + lambda));
        return new Surrogate(this, intercepts, shareLeft, false);
    }

    /** The same rows, for a term that varies within groups, and must integrate their intercepts out at each direction. */
    public Surrogate absorbedBy(Absorption intercepts) {
        double[] whole = new double[intercepts.groups().count()];
        Arrays.fill(whole, 1);
        return new Surrogate(this, intercepts, whole, true);
    }

    /** The intercepts that its user has yet to integrate out, if any. */
    public @Nullable Absorption toAbsorb() {
        return collapse != null && collapse.leftToUser() ? collapse.intercepts() : null;
    }

    /**
     * While its intercepts absorb: gives a collapsed surrogate the likelihood's true slope where an index term is the last
     * anchor's. A frozen slope errs a little in each group, and over very many groups that adds up. The new one does not
     * depend on where that term now is, so the correction of its moves stays exact. It allocates nothing.
     */
    public void renewSlope(int term) {
        Collapse over = Objects.requireNonNull(collapse);
        context.likelihood().expandAt(term, anchors.get(anchors.size() - 1).indices[term], response);
        for (int chunk = 0; chunk < weight.length; chunk++) {
            for (int i = 0; i < weight[chunk].length; i++) {
                response[chunk][i] *= weight[chunk][i];
            }
            double[] scores = context.likelihood().residual()[chunk];
            over.intercepts().groups().addScaled(chunk, over.shareLeft(), scores, response[chunk]);
        }
    }

    private void addAnchor(int chunk, double[] meanEta, Workspace work) {
        Likelihood likelihood = context.likelihood();
        double share = 1.0 / anchors.size();
        SmallVectors.addScaled(share, likelihood.linearPredictor(chunk, work.rows), meanEta);
        SmallVectors.addScaled(share, likelihood.residual()[chunk], response[chunk]);
        SmallVectors.addScaled(share, likelihood.weight()[chunk], weight[chunk]);
    }

    public List<Parameters> anchors() {
        return anchors;
    }

    /** Each row's weight w, for a dispersion of 1. */
    public double[][] weight() {
        return weight;
    }

    /** Each row's weight times its working response, w z. */
    public double[][] response() {
        return response;
    }
}

package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.proposal.WalkRecord.Visit;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.term.CurvePrior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the proposal's mixture to the directions of a warm-up window by EM. The first component stays uniform, so that
 * every direction can be reached. The others are shrunk towards their earlier shapes, since a covariance that is learnt from
 * too few draws is worse than none.
 */
public final class MixtureFit {
    private static final int ITERATIONS = 3;
    private static final int MAX_MODES = 60;
    private static final int MODE_DEGREES = 9;

    /** In a refit, a component's earlier shape counts for this many draws for each covariate. */
    private static final double MEMORY = 2;

    /** Added to each fitted weight, because proposing a minor mode too seldom costs more than proposing it too often. */
    private static final double EXTRA_WEIGHT = 0.025;

    private static final double MAX_TOTAL_EXTRA_WEIGHT = 0.4;

    private final ChainContext context;
    private final List<Visit> visits;
    private final RowMatrix matrix;
    private final double effectiveShare;
    private final int p;

    private MixtureFit(ChainContext context, WalkRecord record) {
        this.context = context;
        visits = record.visited();
        p = visits.get(0).beta.length;
        matrix = RowMatrix.of(visits.size(), p, (i, j) -> visits.get(i).beta[j]);
        effectiveShare = record.effectiveSize() / visits.size();
    }

    /** As many modes as can have a component before the mixture costs about as much as a pass over the rows. */
    public static int affordableModes(int rows, int p) {
        int affordable = (int) Math.min(MAX_MODES, (4000 + (double) rows * p / 4) / (p * p));
        return Math.max(2, Math.min(affordable, RowMatrix.CHUNK / (p + 1) - 2));
    }

    /** A first mixture: the uniform, a broad component around the highest mode, and one that matches each mode. */
    public static List<AxialShape> around(List<Mode> modes, CurvePrior curvePrior) {
        Mode highest = modes.get(0);
        int p = highest.point().leading().beta.length;
        double[] broad = highest.directionCovariance().clone();
        SmallVectors.scale(2, broad);
        List<AxialShape> shapes = new ArrayList<>(
                List.of(AxialShape.uniform(p), AxialShape.of(highest.point().leading().beta, broad, 1)));

        for (Mode mode : modes) {
            shapes.add(AxialShape.of(mode.point().leading().beta, mode.directionCovariance(), MODE_DEGREES)
                    .with(
                            2.0 / modes.size(),
                            ScaleShape.around(
                                    curvePrior.typicalTau2(mode.point().leading().gamma))));
        }
        return normalised(shapes);
    }

    /** The refitted mixture. A component that the window never used is kept, since its mode is the hardest kind to leave. */
    public static List<AxialShape> refit(ChainContext context, List<AxialShape> start, WalkRecord record) {
        MixtureFit fit = new MixtureFit(context, record);
        List<AxialShape> shapes = start;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            shapes = fit.iterate(AxialStudent.of(shapes, context), start);
        }

        for (AxialShape shape : shapes) {
            shape.weight += Math.min(EXTRA_WEIGHT, MAX_TOTAL_EXTRA_WEIGHT / shapes.size());
        }
        return normalised(shapes);
    }

    private static List<AxialShape> normalised(List<AxialShape> shapes) {
        double total = shapes.stream().mapToDouble(shape -> shape.weight).sum();
        shapes.forEach(shape -> shape.weight /= total);
        return shapes;
    }

    private List<AxialShape> iterate(AxialStudent[] components, List<AxialShape> earlier) {
        double[][] membership = new double[components.length][visits.size()];
        double[][] cosines = new double[components.length][visits.size()];
        double[][] distances = new double[components.length][visits.size()];
        MixtureDensity density = new MixtureDensity(components, context.kernels());
        for (int i = 0; i < visits.size(); i++) {
            density.setDirection(visits.get(i).beta);
            double total = density.setScale(visits.get(i).root);
            for (int k = 0; k < components.length; k++) {
                membership[k][i] = density.terms()[k] / total;
                cosines[k][i] = density.cosines[k];
                distances[k][i] = density.distances[k];
            }
        }
        List<AxialShape> shapes = new ArrayList<>();
        for (int k = 0; k < components.length; k++) {
            double members = Arrays.stream(membership[k]).sum();
            boolean learns = k > 0 && members * effectiveShare > 3;
            AxialShape shape = learns
                    ? shrink(
                            maximise(components[k].shape, membership[k], cosines[k], distances[k]),
                            earlier.get(k),
                            members * effectiveShare)
                    : earlier.get(k);
            ScaleShape scale = earlier.get(k).scale;
            shapes.add(shape.with(
                    (members + 1e-3) / visits.size(),
                    members > 1 ? scale.refit(visits, membership[k], members, members * effectiveShare) : scale));
        }
        return shapes;
    }

    private AxialShape maximise(AxialShape shape, double[] membership, double[] cosines, double[] distances) {
        double[] weight = new double[RowMatrix.padded(membership.length)];
        for (int i = 0; i < membership.length; i++) {
            // Each direction is weighted by the expected squared length of the vector that lies behind it.
            weight[i] = membership[i] / (shape.degrees * cosines[i] * cosines[i] + distances[i]);
        }
        double[] scatter = new double[p * p];
        context.kernels()
                .addWeightedGram(
                        matrix.chunk(0), p, weight, matrix.rows(), scatter, p, new double[Kernels.LANE_SCRATCH]);
        SmallVectors.symmetrise(scatter, p);
        return fromScatter(scatter, shape.axis, shape.degrees);
    }

    /** The scatter's principal axis, found by power iteration from a guess, and the scatter across it. */
    private AxialShape fromScatter(double[] scatter, double[] guess, int degrees) {
        double[] axis = guess.clone();
        double[] next = new double[p];
        double extent = 1;
        for (int iteration = 0; iteration < 30; iteration++) {
            SmallVectors.multiply(scatter, axis, next);
            extent = SmallVectors.dot(axis, next);
            SmallVectors.normalise(next);
            SmallVectors.copy(next, axis);
        }
        SmallVectors.scale(1 / extent, scatter);
        return AxialShape.of(axis, scatter, degrees);
    }

    /** Shrinks a fitted spread towards the earlier one, after scaling that to the same size. */
    private AxialShape shrink(AxialShape fitted, AxialShape earlier, double effectiveSize) {
        double size = fitted.meanVariance() / earlier.meanVariance();
        if (!(size > 0)) {
            return earlier;
        }
        double pull = MEMORY * p / (MEMORY * p + effectiveSize);
        double[] blend = new double[p * p];
        SmallVectors.addScaled(1 - pull, fitted.spread, blend);
        SmallVectors.addScaled(pull * size, earlier.spread, blend);
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                // The earlier spread has nothing along its own axis, which may lie across the new one.
                blend[i * p + j] += pull * size * earlier.meanVariance() * earlier.axis[i] * earlier.axis[j];
            }
        }
        return AxialShape.of(fitted.axis, blend, fitted.degrees);
    }
}

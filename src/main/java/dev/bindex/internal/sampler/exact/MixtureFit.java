package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.core.ChainContext;
import dev.bindex.internal.sampler.start.ModeSearch.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits the proposal's mixture to the directions of a warm-up window by EM. The first component stays uniform, so that
 * every direction can be reached. The others shrink towards their earlier shapes by as much as the change could be
 * noise, since a covariance learnt from too few draws is worse than none.
 */
final class MixtureFit {
    private static final int ITERATIONS = 5;
    private static final int MAX_DEGREES = 64;
    private static final double LEAST_WEIGHT = 0.02;

    /** Peaks further below the highest than this, in log density, get no component. */
    private static final double PEAK_RANGE = 15;

    private final ChainContext context;
    private final List<double[]> directions;
    private final RowMatrix matrix;
    private final double effectiveShare;
    private final int p;

    private MixtureFit(ChainContext context, WalkRecord record) {
        this.context = context;
        directions = record.visited();
        p = context.indexCount();
        matrix = RowMatrix.of(directions.size(), p, (i, j) -> directions.get(i)[j]);
        effectiveShare = record.effectiveSize() / directions.size();
    }

    /** A first mixture: the uniform, a broad component around the highest peak, and one that matches each peak. */
    static List<AxialShape> around(List<Mode> peaks) {
        Mode highest = peaks.get(0);
        int p = highest.point().beta.length;
        double[] broad = highest.directionCovariance().clone();
        SmallVectors.scale(2, broad);
        List<AxialShape> shapes =
                new ArrayList<>(List.of(AxialShape.uniform(p, 1), AxialShape.of(highest.point().beta, broad, 1, 1)));
        for (Mode peak : peaks) {
            if (peak.height() > highest.height() - PEAK_RANGE) {
                shapes.add(AxialShape.of(peak.point().beta, peak.directionCovariance(), 8, 1));
            }
        }
        return normalised(shapes);
    }

    /** The refitted mixture; with {@code prune}, without the components that the window had almost no use for. */
    static List<AxialShape> refit(ChainContext context, List<AxialShape> start, WalkRecord record, boolean prune) {
        MixtureFit fit = new MixtureFit(context, record);
        AxialStudent[] earlier = fit.build(start);
        List<AxialShape> shapes = start;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            shapes = fit.iterate(iteration == 0 ? earlier : fit.build(shapes), earlier);
        }
        List<AxialShape> kept = new ArrayList<>();
        for (AxialShape shape : shapes) {
            if (kept.isEmpty() || !prune || shape.weight > LEAST_WEIGHT / 20) {
                kept.add(shape.with(shape.degrees, Math.max(shape.weight, LEAST_WEIGHT)));
            }
        }
        return normalised(kept);
    }

    private static List<AxialShape> normalised(List<AxialShape> shapes) {
        double total = shapes.stream().mapToDouble(shape -> shape.weight).sum();
        shapes.forEach(shape -> shape.weight /= total);
        return shapes;
    }

    private AxialStudent[] build(List<AxialShape> shapes) {
        return shapes.stream()
                .map(shape -> new AxialStudent(shape, context.kernels(), context.random()))
                .toArray(AxialStudent[]::new);
    }

    private List<AxialShape> iterate(AxialStudent[] components, AxialStudent[] earlier) {
        double[][] membership = new double[components.length][directions.size()];
        double[] shares = new double[components.length];
        for (int i = 0; i < directions.size(); i++) {
            MixtureProposal.logDensity(components, directions.get(i), shares);
            for (int k = 0; k < shares.length; k++) {
                membership[k][i] = shares[k];
            }
        }
        List<AxialShape> shapes = new ArrayList<>();
        for (int k = 0; k < components.length; k++) {
            double members = Arrays.stream(membership[k]).sum();
            boolean learns = k > 0 && members * effectiveShare > 3;
            AxialShape shape = learns ? maximise(components[k], earlier[k], membership[k], members) : earlier[k].shape;
            shapes.add(shape.with(shape.degrees, (members + 1e-3) / directions.size()));
        }
        return shapes;
    }

    private AxialShape maximise(AxialStudent component, AxialStudent earlier, double[] membership, double members) {
        AxialShape shape = component.shape;
        int[] choices = {Math.max(1, shape.degrees / 2), shape.degrees, Math.min(MAX_DEGREES, 2 * shape.degrees)};
        double[] fits = Arrays.stream(choices)
                .mapToDouble(degrees -> members * component.logScale(degrees))
                .toArray();
        double[] weight = new double[RowMatrix.padded(membership.length)];
        for (int i = 0; i < membership.length; i++) {
            if (membership[i] > 1e-3) {
                double cosine = SmallVectors.dot(shape.axis, directions.get(i));
                double distance = component.squaredDistance(directions.get(i));
                // The expected squared length of the vector behind this direction.
                weight[i] = membership[i] / (shape.degrees * cosine * cosine + distance);
                for (int c = 0; c < choices.length; c++) {
                    fits[c] += membership[i] * component.logKernel(choices[c], cosine, distance);
                }
            }
        }
        int best = fits[0] > fits[1] ? 0 : fits[2] > fits[1] ? 2 : 1;
        double[] scatter = new double[p * p];
        context.kernels()
                .addWeightedGram(
                        matrix.chunk(0), p, weight, matrix.rows(), scatter, p, new double[Kernels.LANE_SCRATCH]);
        SmallVectors.symmetrise(scatter, p);
        AxialShape fitted = shrink(fromScatter(scatter, shape.axis, choices[best]), earlier, members * effectiveShare);
        return fitted.meanVariance() > 0 ? fitted : shape;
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
        return AxialShape.of(axis, scatter, degrees, 1);
    }

    /** Ledoit-Wolf shrinkage of the spread towards a multiple of the earlier one, judged where that is the identity. */
    private AxialShape shrink(AxialShape fitted, AxialStudent earlier, double effectiveSize) {
        double[][] half = new double[p][p];
        for (int i = 0; i < p; i++) {
            double[] white = earlier.whiten(Arrays.copyOfRange(fitted.spread, i * p, (i + 1) * p));
            for (int j = 0; j < p; j++) {
                half[j][i] = white[j];
            }
        }
        double trace = 0;
        double squares = 0;
        for (int i = 0; i < p; i++) {
            trace += earlier.whiten(half[i])[i];
            squares += earlier.squaredDistance(half[i]);
        }
        int across = p - 1;
        double size = trace / across;
        double change = squares / (size * size) - across;
        double noise = (across * (across + 1.0)) / effectiveSize;
        double pull = Math.max(0.05, noise / Math.max(change, noise));
        double[] blend = new double[p * p];
        SmallVectors.addScaled(1 - pull, fitted.spread, blend);
        SmallVectors.addScaled(pull * size, earlier.shape.spread, blend);
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                // The earlier spread has nothing along its own axis, which may lie across the new one.
                blend[i * p + j] +=
                        pull * size * earlier.shape.meanVariance() * earlier.shape.axis[i] * earlier.shape.axis[j];
            }
        }
        return AxialShape.of(fitted.axis, blend, fitted.degrees, 1);
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.sampler.state.AdditiveParameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;

/**
 * One side's additive terms, drawn from their prior as docs/method.md states it. Only the knots come from the engine, and they
 * depend on the covariates alone.
 */
final class KnownLines {
    private static final double[] SDS = {0.02, 0.05, 0.12, 0.3, 0.7};

    private final boolean inEffect;
    private final List<Covariate> covariates = new ArrayList<>();
    /** Of the lines that were last drawn. */
    private final List<Integer> shapes = new ArrayList<>();

    private final List<Integer> sds = new ArrayList<>();

    /** Its value in each row, and for each patient, who may have several rows. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Covariate(double[] rows, double[] patients, double[] knots) {
        double[] inRows(double[] atKnots) {
            return Arrays.stream(rows)
                    .map(value -> {
                        int k = 0;
                        while (k + 2 < knots.length && value > knots[k + 1]) {
                            k++;
                        }
                        double upper = Math.max(0, Math.min(1, (value - knots[k]) / (knots[k + 1] - knots[k])));
                        return (1 - upper) * atKnots[k] + upper * atKnots[k + 1];
                    })
                    .toArray();
        }

        double[] at(IntToDoubleFunction value) {
            return IntStream.range(0, knots.length).mapToDouble(value).toArray();
        }

        double meanProduct(double[] first, double[] second) {
            double[] left = inRows(first);
            double[] right = inRows(second);
            return IntStream.range(0, rows.length)
                    .mapToDouble(i -> left[i] * right[i])
                    .average()
                    .orElseThrow();
        }

        double[] without(double[] direction, double[] values) {
            double slope = meanProduct(values, direction) / meanProduct(direction, direction);
            return at(k -> values[k] - slope * direction[k]);
        }

        double[] straight() {
            return without(at(k -> 1), knots);
        }

        double[] curved(IntToDoubleFunction value) {
            return without(straight(), without(at(k -> 1), at(value)));
        }

        double share(int knot) {
            return meanProduct(at(k -> 1), at(k -> k == knot ? 1 : 0));
        }

        /** Whether 20 patients lie below one knot, and 20 above another. */
        boolean supports(int upper, int lower) {
            return Arrays.stream(patients).filter(value -> value < knots[upper]).count() >= 20
                    && Arrays.stream(patients)
                                    .filter(value -> value > knots[lower])
                                    .count()
                            >= 20;
        }
    }

    KnownLines(boolean inEffect) {
        this.inEffect = inEffect;
    }

    void add(double[] rows, double[] patients, List<Double> knots) {
        if (knots.size() > (inEffect ? 1 : 2)) {
            covariates.add(new Covariate(
                    rows,
                    patients,
                    knots.stream().mapToDouble(Double::doubleValue).toArray()));
        }
    }

    /** For each comparison, each line's values at its knots. The shapes come from an urn: absent, straight, smooth and rough. */
    List<List<double[]>> draw(int comparisons, UniformRandomProvider random, NormalizedGaussianSampler normal) {
        double[] ofTwoKnots = {2, 1, 0, 0};
        double[] ofMore = inEffect ? new double[] {2, 1.0 / 3, 1.0 / 3, 1.0 / 3} : new double[] {2, 0, 0.5, 0.5};
        List<List<double[]>> lines = Stream.<List<double[]>>generate(ArrayList::new)
                .limit(comparisons)
                .toList();
        shapes.clear();
        sds.clear();
        for (Covariate x : covariates) {
            double[] urn = x.knots.length == 2 ? ofTwoKnots : ofMore;
            int shape = 0;
            for (double left = random.nextDouble(Arrays.stream(urn).sum()); left >= urn[shape]; shape++) {
                left -= urn[shape];
            }
            urn[shape]++;
            shapes.add(shape);
            sds.add(random.nextInt(SDS.length));
            double sd = SDS[sds.get(sds.size() - 1)];
            // Among several arms each has a line, and their differences have the prior of the one line of two.
            double ownSd = comparisons == 1 ? sd : sd / Math.sqrt(2);
            double[] control = comparisons == 1 ? new double[x.knots.length] : line(x, shape, ownSd, normal);
            for (List<double[]> comparison : lines) {
                double[] own = line(x, shape, ownSd, normal);
                comparison.add(x.at(k -> own[k] - control[k]));
            }
        }
        return lines;
    }

    private double[] line(Covariate x, int shape, double sd, NormalizedGaussianSampler normal) {
        double[] line = new double[x.knots.length];
        if (shape > 0 && inEffect) {
            addPart(x, List.of(x.straight()), sd, normal, line);
        }
        if (shape > 1) {
            double square = shape == 2 ? 0.5 : 0.3;
            addPart(x, List.of(x.curved(k -> x.knots[k] * x.knots[k])), sd * Math.sqrt(square), normal, line);
            addPart(x, shape == 2 ? bends(x) : steps(x), sd * Math.sqrt(1 - square), normal, line);
        }
        return line;
    }

    private static List<double[]> bends(Covariate x) {
        return IntStream.range(0, x.knots.length)
                .filter(at -> at > 0 && at < x.knots.length - 1 && x.supports(at, at))
                .mapToObj(at -> x.curved(k -> Math.sqrt(x.share(at)) * Math.abs(x.knots[k] - x.knots[at])))
                .toList();
    }

    private static List<double[]> steps(Covariate x) {
        return IntStream.range(1, x.knots.length)
                .filter(at -> x.supports(at, at - 1))
                .mapToObj(at -> x.curved(k -> k < at ? Math.sqrt(x.share(at - 1) + x.share(at)) : 0))
                .toList();
    }

    private static void addPart(
            Covariate x, List<double[]> components, double sd, NormalizedGaussianSampler normal, double[] line) {
        double overPatients = components.stream()
                .mapToDouble(each -> x.meanProduct(each, each))
                .sum();
        double atWorstKnot = Arrays.stream(x.at(k -> components.stream()
                        .mapToDouble(each -> each[k] * each[k])
                        .sum()))
                .max()
                .orElseThrow();
        double scale = Math.max(Math.sqrt(overPatients), Math.sqrt(atWorstKnot) / Math.min(4, line.length / 2.0));
        for (double[] component : components) {
            double coefficient = sd / scale * normal.sample();
            Arrays.setAll(line, k -> line[k] + coefficient * component[k]);
        }
    }

    /** Gives a chain the lines that were last drawn. */
    void place(List<double[]> lines, AdditiveParameters term) {
        double[] values = lines.stream().flatMapToDouble(Arrays::stream).toArray();
        Arrays.setAll(term.values, k -> values[k]);
        Arrays.setAll(term.shapes, j -> shapes.get(j) - 1);
        Arrays.setAll(term.sds, sds::get);
    }

    /** The lines of a draw, which start at this position. */
    List<double[]> read(double[] draw, int start) {
        List<double[]> lines = new ArrayList<>();
        int at = start;
        for (Covariate x : covariates) {
            lines.add(Arrays.copyOfRange(draw, at, at + x.knots.length));
            at += x.knots.length;
        }
        return lines;
    }

    /** Adds some lines to each row's value, and returns that array. */
    double[] addTo(double[] rows, List<double[]> lines) {
        for (int j = 0; j < lines.size(); j++) {
            double[] values = covariates.get(j).inRows(lines.get(j));
            Arrays.setAll(rows, i -> rows[i] + values[i]);
        }
        return rows;
    }

    /** How many of the lines are present, and the sum of their absolute values and second differences. */
    static DoubleStream describe(List<double[]> lines) {
        return DoubleStream.of(
                (double) lines.stream().filter(line -> line[0] != 0).count(),
                lines.stream().flatMapToDouble(Arrays::stream).map(Math::abs).sum(),
                lines.stream()
                        .flatMapToDouble(line -> IntStream.range(2, line.length)
                                .mapToDouble(k -> line[k] - 2 * line[k - 1] + line[k - 2]))
                        .map(Math::abs)
                        .sum());
    }
}

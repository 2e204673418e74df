package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Sorted;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.term.AdditivePrior;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rows as one {@link AdditiveTerm} sees them. Chains share it and never write to its arrays. */
public final class AdditiveDesign {
    /**
     * One covariate's broken line in the trial.
     *
     * @param positions each row's, by chunk
     * @param components for each shape that the line can have, those of its prior, for each contrast
     */
    @SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
    public record Line(
            BrokenLine line,
            double[][] positions,
            AdditivePrior prior,
            Map<AdditivePrior.Shape, double[][]> components) {}

    /** What the terms on both sides have in common for one covariate. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Located(double[][] positions, AdditivePrior prior) {}

    private final AdditiveTerm term;
    private final Multipliers multipliers;
    private final List<Line> lines;

    private AdditiveDesign(AdditiveTerm term, Multipliers multipliers, List<Line> lines) {
        this.term = term;
        this.multipliers = multipliers;
        this.lines = lines;
    }

    /** One for each of {@link DrawLayout#additiveTerms}. */
    static List<AdditiveDesign> of(
            Trial trial, Scaling scaling, DrawLayout layout, RowMatrix shape, Multipliers contrasts) {
        Map<String, Located> located = new HashMap<>();
        List<AdditiveDesign> designs = new ArrayList<>();
        for (AdditiveTerm term : layout.additiveTerms()) {
            boolean main = term.multiplier() == Multiplier.ONE;
            Multipliers multipliers = main ? Multipliers.ofMainEffect(shape) : contrasts;
            List<Line> lines = new ArrayList<>();
            for (BrokenLine line : term.lines()) {
                ColumnScale column = (main ? scaling.main() : scaling.index()).get(line.covariate());
                Located rows = located.computeIfAbsent(column.name(), name -> locate(trial, column, line, shape));
                Map<AdditivePrior.Shape, double[][]> components = new EnumMap<>(AdditivePrior.Shape.class);
                AdditivePrior.shapes(line.size(), term.multiplier())
                        .forEach(each -> components.put(
                                each,
                                ArmCoding.forEachContrast(
                                        rows.prior().components(each, term.multiplier()), multipliers.curves())));
                lines.add(new Line(line, rows.positions(), rows.prior(), components));
            }
            designs.add(new AdditiveDesign(term, multipliers, List.copyOf(lines)));
        }
        return List.copyOf(designs);
    }

    private static Located locate(Trial trial, ColumnScale column, BrokenLine line, RowMatrix shape) {
        DoubleBuffer raw = trial.covariate(column.name());
        double[][] positions = shape.vectorOf(row -> line.position(column.standardise(raw.get(row))));
        double[][] moments = new double[line.size()][line.size()];
        for (int row = 0; row < shape.rows(); row++) {
            double position = positions[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK];
            int left = Math.min((int) position, line.size() - 2);
            double upper = position - left;
            moments[left][left] += (1 - upper) * (1 - upper) / shape.rows();
            moments[left + 1][left] += upper * (1 - upper) / shape.rows();
            moments[left + 1][left + 1] += upper * upper / shape.rows();
        }
        double[] sorted = KnotTable.patientValues(trial, column.name());
        return new Located(
                positions,
                new AdditivePrior(
                        line.knots(),
                        column.normalScores() == null
                                ? null
                                : column.knots().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray(),
                        SymmetricMatrices.mirror(moments),
                        column.knots().stream()
                                .mapToInt(knot -> Sorted.below(sorted, knot))
                                .toArray(),
                        column.knots().stream()
                                .mapToInt(knot -> Sorted.above(sorted, knot))
                                .toArray()));
    }

    public AdditiveTerm term() {
        return term;
    }

    /** A line has a curve for each of these, and they share its shape and sd. */
    public Multipliers multipliers() {
        return multipliers;
    }

    /** As {@link IndexDesign#multiplier}. */
    public double[][] multiplier() {
        return multipliers.factor();
    }

    /** Writes one chunk of the sum of the lines, given one curve's values at their knots. */
    public void sum(Kernels kernels, double[] values, int chunk, int rows, double[] out) {
        Arrays.fill(out, 0);
        for (int j = 0; j < lines.size(); j++) {
            lines.get(j).line().addTo(out, kernels, lines.get(j).positions()[chunk], rows, values);
        }
    }

    public List<Line> lines() {
        return lines;
    }
}

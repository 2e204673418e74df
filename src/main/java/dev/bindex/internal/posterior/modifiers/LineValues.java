package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.Multiplier;
import java.util.Arrays;
import java.util.List;

/** What each covariate's own term adds to some patients' contrasts, under one draw. Not thread-safe. */
final class LineValues {
    private final List<AdditiveTerm> terms;
    private final int rows;

    /** By covariate. Those without a line have empty arrays. */
    private final double[][] positions;

    private final double[][] values;
    private final boolean[] present;

    /** Takes each of the index covariates on the model's scale. */
    LineValues(DrawLayout layout, double[][] columns) {
        terms = layout.additiveTerms().stream()
                .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                .toList();
        rows = columns[0].length;
        positions = new double[columns.length][0];
        values = new double[columns.length][0];
        present = new boolean[columns.length];
        terms.stream().flatMap(term -> term.lines().stream()).forEach(line -> {
            positions[line.covariate()] =
                    Arrays.stream(columns[line.covariate()]).map(line::position).toArray();
            values[line.covariate()] = new double[columns[0].length];
        });
    }

    void set(double[] draw) {
        for (AdditiveTerm term : terms) {
            int start = term.values().start();
            for (BrokenLine line : term.lines()) {
                int j = line.covariate();
                present[j] = !line.isAbsent(draw, start);
                if (present[j]) {
                    Arrays.fill(values[j], 0);
                    Kernels.scalar()
                            .addBrokenLine(positions[j], rows, draw, start + line.first(), line.size(), values[j]);
                }
            }
        }
    }

    /** Adds every line to each patient's contrast. */
    void addTo(double[] contrasts) {
        for (int j = 0; j < present.length; j++) {
            if (present[j]) {
                SmallVectors.addScaled(1, values[j], contrasts);
            }
        }
    }

    /** Adds each patient's change on taking a covariate from their partner, and says whether there is any. */
    boolean addChange(int covariate, int[] partner, double[] change) {
        double[] line = values[covariate];
        for (int i = 0; present[covariate] && i < rows; i++) {
            change[i] += line[partner[i]] - line[i];
        }
        return present[covariate];
    }
}

package dev.bindex.internal.family;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Incidence;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The patients who had a competing event. Each stays at risk, weighted by the chance that they would still be followed
 * (Fine and Gray 1999). The weights are fixed, so the likelihood keeps its form. It allocates nothing once built.
 */
final class CompetingEvents {
    /** One curve of weights, over the intervals of its stratum. */
    private static final class Cell {
        final StepHazard hazard;

        /** The curve's mean over each interval. */
        final double[] followed;

        /** The cumulative hazard after each interval, weighted by the curve. */
        final double[] after;

        /** The weighted hazard ratios of those whose competing event was in each interval. */
        final double[] joining;

        Cell(StepHazard hazard, Incidence curve) {
            this.hazard = hazard;
            followed = new double[hazard.intervals()];
            Arrays.setAll(followed, k -> curve.followUpBetween(hazard.start(k), hazard.end(k)) / hazard.width(k));
            after = new double[followed.length];
            joining = new double[followed.length];
        }
    }

    /**
     * @param row within its chunk
     * @param interval that of the competing event, within the stratum
     * @param rest the weighted share of that interval which comes after it
     * @param factor one over the curve at that time
     */
    private record Patient(int row, Cell cell, int interval, double rest, double factor) {}

    private final Cell[] cells;
    private final Patient[][] byChunk;

    CompetingEvents(OutcomeRows rows, FollowUp followUp, FollowUp.Spans spans, IntFunction<StepHazard> hazardOf) {
        FollowUpCurves curves = new FollowUpCurves(rows.trial(), followUp::entry, row -> spans.end()[row]);
        cells = new Cell[curves.cells().count()];
        Arrays.setAll(cells, cell -> new Cell(hazardOf.apply(curves.cells().firstRow(cell)), curves.of(cell)));
        DoubleBuffer competing = rows.trial().competing().orElseThrow();
        byChunk = new Patient[rows.shape().chunks()][];
        Arrays.setAll(
                byChunk,
                chunk -> IntStream.range(0, rows.shape().rowsIn(chunk))
                        .map(i -> chunk * RowMatrix.CHUNK + i)
                        .filter(row -> competing.get(row) == 1)
                        .mapToObj(row -> patient(row, spans.end()[row], curves))
                        .toArray(Patient[]::new));
    }

    private Patient patient(int row, double time, FollowUpCurves curves) {
        int cell = curves.cells().partOf(row);
        StepHazard hazard = cells[cell].hazard;
        int k = hazard.intervalOf(time);
        double factor = 1 / curves.of(cell).chanceOfFollowUp(time);
        double rest = factor * curves.of(cell).followUpBetween(time, Math.max(time, hazard.end(k))) / hazard.width(k);
        return new Patient(row % RowMatrix.CHUNK, cells[cell], k, rest, factor);
    }

    /** Adds to each row's cumulative baseline hazard the part after its competing event. */
    void addExposure(double[] increments, double[][] exposure) {
        for (Cell cell : cells) {
            for (int k = cell.after.length - 1; k > 0; k--) {
                cell.after[k - 1] = cell.after[k] + cell.followed[k] * increments[cell.hazard.firstInterval + k];
            }
        }
        for (int chunk = 0; chunk < byChunk.length; chunk++) {
            for (Patient patient : byChunk[chunk]) {
                exposure[chunk][patient.row] +=
                        patient.rest * increments[patient.cell.hazard.firstInterval + patient.interval]
                                + patient.factor * patient.cell.after[patient.interval];
            }
        }
    }

    /** Takes one chunk's hazard ratios. The later intervals get theirs from {@link #finishRiskSets}. */
    void addRatios(int chunk, double[] ratios, double[] atRisk) {
        for (Patient patient : byChunk[chunk]) {
            atRisk[patient.cell.hazard.firstInterval + patient.interval] += patient.rest * ratios[patient.row];
            patient.cell.joining[patient.interval] += patient.factor * ratios[patient.row];
        }
    }

    void finishRiskSets(double[] atRisk) {
        for (Cell cell : cells) {
            double joined = 0;
            for (int k = 0; k < cell.joining.length; k++) {
                atRisk[cell.hazard.firstInterval + k] += joined * cell.followed[k];
                joined += cell.joining[k];
                cell.joining[k] = 0;
            }
        }
    }
}

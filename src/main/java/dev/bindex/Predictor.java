package dev.bindex;

import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.TwoArms;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.prediction.NewPatients;
import dev.bindex.internal.posterior.prediction.PatientIntercepts;
import dev.bindex.internal.posterior.prediction.RowNotes;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.internal.run.EarlierGapModel;
import dev.bindex.internal.wording.Remarks;
import dev.bindex.model.Advice;
import dev.bindex.model.BadInputException;
import dev.bindex.table.EncodedRows;
import dev.bindex.table.Encoding;
import dev.bindex.table.IncompleteRows;
import dev.bindex.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Predicts the benefit of treatment for any patient. Immutable, thread-safe and serialisable, and holds no patient
 * rows. A patient's figures do not depend on the number of threads or on who else is in the batch. A batch stops with
 * {@link java.util.concurrent.CancellationException} when the calling thread is interrupted.
 *
 * <p>In a fit with groups, expected outcomes use the intercept of a group that the trial had, and are otherwise those of a
 * typical group, whose intercept is 0. The contrast and TBI are the same in every group, unless groups have their own effects. They are then those of the patient's group, or of a new one, with the spread between groups. Such a predictor holds the groups'
 * labels and intercepts, unless it comes from {@link Fit#withoutTrial}.
 */
public final class Predictor implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Bounds the working memory of {@link #score}, whatever the size of the batch. */
    private static final int ROWS_A_PASS = 1 << 16;

    private final Scorer scorer;
    private final Encoding encoding;
    /** 0 stands for every processor of whichever machine does the scoring. */
    private final int threads;

    private final transient @Nullable Executor executor;

    private Predictor(Scorer scorer, Encoding encoding, int threads, @Nullable Executor executor) {
        this.scorer = scorer;
        this.encoding = encoding;
        this.threads = threads;
        this.executor = executor;
    }

    static Predictor of(DrawSample sample, FittedModel model, Encoding encoding) {
        return new Predictor(new Scorer(sample, model), encoding, 0, null);
    }

    /**
     * {@return a copy that scores a batch on at most this many threads} The default is one for each processor.
     *
     * @param count 1 or more; the calling thread is one of them
     */
    public Predictor threads(int count) {
        if (count < 1) {
            throw new BadInputException("The number of threads is " + count + "; it must be 1 or more.");
        }
        return new Predictor(scorer, encoding, count, executor);
    }

    /**
     * {@return a copy whose extra threads come from an executor} The default, also after deserialising, is the common
     * fork-join pool.
     *
     * @param executor runs the tasks that help the calling thread
     */
    public Predictor executor(Executor executor) {
        return new Predictor(scorer, encoding, threads, Objects.requireNonNull(executor, "executor"));
    }

    /** {@return the index covariates, in the order in which {@link #score} takes them} */
    public List<String> indexNames() {
        return scorer.sample().layout().indexNames();
    }

    /** {@return the time by which risks are given, if the outcome is the time to an event} */
    public OptionalDouble horizon() {
        return scorer.sample().layout().outcomeFamily().horizon();
    }

    /** {@return the levels of an ordinal outcome, lowest first; otherwise nothing} The lowest has rank 1. */
    public List<String> levels() {
        return scorer.sample().layout().outcomeFamily().levels();
    }

    /** {@return the number of draws in use: all of the fit's, unless it is very long} */
    public int draws() {
        return scorer.sample().size();
    }

    /** {@return remarks on how predictions are made, such as any thinning} The wording may change. */
    public List<String> notes() {
        return Stream.concat(
                        EarlierGapModel.warning(encoding).map(Advice::text).stream(),
                        Remarks.predictionNotes(scorer.sample()).stream())
                .toList();
    }

    /**
     * {@return the prediction for a patient given by column name}
     *
     * @param patient numbers and labels, as in a row of the trial's table; the index's columns are required
     * @throws BadInputException if a column of the index is absent or unusable
     */
    public Benefit benefit(Map<String, ?> patient) {
        Table.Builder row = Table.builder();
        patient.forEach((name, value) -> {
            if (value instanceof Number number) {
                row.numbers(name, new double[] {number.doubleValue()});
            } else {
                row.text(name, new @Nullable String[] {value == null ? null : value.toString()});
            }
        });
        Predictions one = predict(row.build());
        return one.get(0).orElseThrow(() -> new BadInputException("Cannot score the patient: " + one.note(0) + "."));
    }

    /**
     * {@return the prediction for a patient given by index covariates} The arms' expected outcomes are known only if
     * every main-effect covariate is among them. The patient is taken to lack none of them; for one who does, use
     * {@link #benefit(Map)}.
     *
     * @param index finite values in raw units, in the order of {@link #indexNames}
     */
    public Benefit benefit(double... index) {
        requireUsable(index, 0);
        double[][] columns = columns(new double[][] {index}, 0, 1);
        List<String> mainNames = scorer.sample().layout().mainNames();
        double[][] main = new double[mainNames.size()][];
        String[] note = {""};
        for (int j = 0; j < main.length; j++) {
            int position = indexNames().indexOf(mainNames.get(j));
            boolean absent = position < 0 && !marksGapInIndex(mainNames.get(j));
            main[j] = position >= 0 ? columns[position] : new double[] {absent ? Double.NaN : 0};
            note[0] = RowNotes.join(note[0], absent ? mainNames.get(j) + " is missing" : "");
        }
        return new Benefit(
                predict(
                        columns,
                        main,
                        null,
                        null,
                        scorer.groups().find(grouping -> Optional.empty(), note),
                        note,
                        List.of()),
                0);
    }

    /**
     * Scores a batch into the caller's arrays. This skips the intervals, and is the fastest way to rank many patients. It is for two arms; with more, use {@link #predict}.
     *
     * @param patients for each patient, finite values in raw units, in the order of {@link #indexNames}
     * @param index receives each patient's posterior mean index
     * @param contrast receives each patient's posterior mean contrast
     * @param tbi receives each patient's treatment benefit index
     */
    public void score(double[][] patients, double[] index, double[] contrast, double[] tbi) {
        TwoArms.require(encoding.arms().size(), "Predictor.score", "Predictor.predict");
        if (Math.min(index.length, Math.min(contrast.length, tbi.length)) < patients.length) {
            throw new BadInputException("Each result array needs room for " + patients.length + " patients.");
        }
        for (int row = 0; row < patients.length; row++) {
            requireUsable(patients[row], row);
        }
        for (int from = 0; from < patients.length; from += ROWS_A_PASS) {
            int count = Math.min(ROWS_A_PASS, patients.length - from);
            Scores scores = scorer.means(columns(patients, from, count), workers());
            System.arraycopy(scores.index, 0, index, from, count);
            System.arraycopy(scores.comparisons[0].contrast.mean, 0, contrast, from, count);
            System.arraycopy(scores.comparisons[0].tbi, 0, tbi, from, count);
        }
    }

    /**
     * {@return the predictions for every row of a table} Columns are found by name and encoded as the trial's were. A
     * row with an unusable value keeps its place, and gets what can still be computed.
     *
     * @param patients the patients; the index's columns are required
     * @throws BadInputException if a column of the index is absent
     */
    public Predictions predict(Table patients) {
        EncodedRows rows = encoding.encode(patients);
        String[] notes = new String[rows.size()];
        Arrays.setAll(notes, rows::note);
        return predict(
                rows.indexAndGaps(),
                rows.main(),
                rows.exposure().orElse(null),
                rows.propensity().orElse(null),
                scorer.groups().find(rows::groups, notes),
                notes,
                rows.notes());
    }

    private Predictions predict(
            double[][] index,
            double[][] main,
            double @Nullable [] exposure,
            double @Nullable [] propensity,
            @Nullable PatientIntercepts intercepts,
            String[] rowNotes,
            List<String> notes) {
        Scaling scaling = scorer.model().scaling();
        if (exposure == null && encoding.exposure().isPresent()) {
            addToAll(rowNotes, "expected counts are for an exposure of 1");
        }
        if (propensity == null && scaling.propensityVaries() && scaling.strata() == null) {
            addToAll(rowNotes, "expected outcomes assume the mean propensity " + RowNotes.brief(scaling.propensity()));
        }
        NewPatients patients = new NewPatients(
                index,
                main,
                exposure == null ? filled(rowNotes.length, 1) : exposure,
                propensity == null ? scaling.usualChances(main, rowNotes.length) : new double[][] {propensity},
                intercepts);
        RowNotes.addRanges(rowNotes, scaling, patients);
        Scores scores = scorer.all(patients, workers());
        RowNotes.addFlatCurve(rowNotes, scorer.flatEnds(), index, scores.index);
        return new Predictions(scores, scorer.sample().layout().outcomeFamily(), encoding, rowNotes, notes);
    }

    private boolean marksGapInIndex(String mainEffect) {
        Stream<String> columns = encoding.index().stream()
                .flatMap(covariate -> covariate.factors().stream())
                .map(Encoding.Factor::column);
        return columns.anyMatch(
                column -> Labels.key(mainEffect).equals(Labels.key(column + "=" + IncompleteRows.LEVEL)));
    }

    private Workers workers() {
        return new Workers(
                executor == null ? ForkJoinPool.commonPool() : executor,
                threads == 0 ? Runtime.getRuntime().availableProcessors() : threads);
    }

    private void requireUsable(double[] patient, int row) {
        List<String> names = indexNames();
        if (patient.length != names.size()) {
            throw new BadInputException("Patient " + (row + 1) + " has " + Labels.count(patient.length, "value")
                    + ", but the index has " + names.size() + ": " + Labels.list(names) + ".");
        }
        for (int j = 0; j < patient.length; j++) {
            if (!Double.isFinite(patient[j])) {
                throw new BadInputException("Covariate '" + names.get(j) + "' is " + patient[j] + " for patient "
                        + (row + 1) + "; it must be a finite number.");
            }
        }
    }

    private double[][] columns(double[][] patients, int from, int count) {
        int covariates = indexNames().size();
        // The gaps' indicators follow, and are 0: these patients have every value.
        double[][] columns = new double[covariates + encoding.gaps().size()][count];
        for (int row = 0; row < count; row++) {
            for (int j = 0; j < covariates; j++) {
                columns[j][row] = patients[from + row][j];
            }
        }
        return columns;
    }

    private static void addToAll(String[] notes, String remark) {
        Arrays.setAll(notes, row -> RowNotes.join(notes[row], remark));
    }

    private static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }
}

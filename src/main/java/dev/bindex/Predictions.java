package dev.bindex;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a fit predicts for each row of a table, in order. Immutable and thread-safe. */
public final class Predictions {
    final Scores scores;
    final OutcomeFamily family;
    private final Encoding encoding;
    private final String[] rowNotes;
    private final List<String> notes;

    Predictions(Scores scores, OutcomeFamily family, Encoding encoding, String[] rowNotes, List<String> notes) {
        this.scores = scores;
        this.family = family;
        this.encoding = encoding;
        this.rowNotes = rowNotes;
        this.notes = notes;
    }

    /** {@return the number of rows} */
    public int size() {
        return rowNotes.length;
    }

    /**
     * {@return one row's prediction; empty if an index covariate is unusable, for the reason in {@link #note}}
     *
     * @param row counted from 0
     */
    public Optional<Benefit> get(int row) {
        return isScored(row) ? Optional.of(new Benefit(this, row)) : Optional.empty();
    }

    /**
     * {@return why a row has blanks, what was assumed for it, and which values are outside the trial's range; or ""}
     *
     * @param row counted from 0
     */
    public String note(int row) {
        return rowNotes[row];
    }

    /** {@return sentences about the table as a whole, such as labels that were merged} */
    public List<String> notes() {
        return notes;
    }

    /** {@return the columns that {@code bindex predict} writes after {@code row}, with NaN or null for a blank} */
    public Table toTable() {
        @Nullable String[] arms = new String[size()];
        Arrays.setAll(arms, row -> isScored(row) ? arm(row) : null);
        Table.Builder table = Table.builder()
                .numbers("index", scores.index)
                .numbers("delta_mean", scores.contrast.mean)
                .numbers("delta_sd", scores.contrast.sd)
                .numbers("delta_lower", scores.contrast.lower)
                .numbers("delta_upper", scores.contrast.upper)
                .numbers("tbi", scores.tbi)
                .labels("recommended", arms);
        if (hasRatio()) {
            String ratio = family.words().ratioColumn();
            table.numbers(ratio, exp(scores.contrast.mean))
                    .numbers(ratio + "_lower", exp(scores.contrast.lower))
                    .numbers(ratio + "_upper", exp(scores.contrast.upper));
        }
        table.numbers("mean_control", scores.meanControl)
                .numbers("mean_treated", scores.meanTreated)
                .numbers("difference", scores.difference.mean)
                .numbers("difference_lower", scores.difference.lower)
                .numbers("difference_upper", scores.difference.upper)
                .text("note", rowNotes);
        Scores.Spread gained = scores.rmstDifference;
        if (gained != null) {
            table.numbers("rmst_difference", gained.mean)
                    .numbers("rmst_difference_lower", gained.lower)
                    .numbers("rmst_difference_upper", gained.upper);
        }
        addLevels(table, "p_control", scores.levelsControl);
        addLevels(table, "p_treated", scores.levelsTreated);
        return table.build();
    }

    private void addLevels(Table.Builder table, String name, double[][] probabilities) {
        for (int level = 0; level < probabilities.length; level++) {
            table.numbers(name + "[" + family.levels().get(level) + "]", probabilities[level]);
        }
    }

    private boolean isScored(int row) {
        return !Double.isNaN(scores.tbi[row]);
    }

    boolean hasRatio() {
        return family.link().givesRatio();
    }

    boolean recommendsTreatment(int row) {
        return Scores.recommendsTreatment(scores.tbi[row]);
    }

    String arm(int row) {
        return recommendsTreatment(row) ? encoding.treated() : encoding.control();
    }

    static Estimate estimate(Scores.Spread spread, int row) {
        return new Estimate(spread.mean[row], spread.sd[row], spread.lower[row], spread.upper[row]);
    }

    private static double[] exp(double[] values) {
        return Arrays.stream(values).map(StrictMath::exp).toArray();
    }
}

package dev.bindex;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a fit predicts for each row of a table, in order. Immutable and thread-safe. */
public final class Predictions {
    final Scores scores;
    final OutcomeFamily family;
    final List<String> arms;
    private final boolean listsArms;
    private final String[] rowNotes;
    private final List<String> notes;

    Predictions(Scores scores, OutcomeFamily family, Encoding encoding, String[] rowNotes, List<String> notes) {
        this.scores = scores;
        this.family = family;
        arms = encoding.arms();
        listsArms = encoding.listsArms();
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
        Table.Builder table = Table.builder().numbers("index", scores.index);
        if (arms.size() == 2) {
            addColumns(table, false);
        }
        if (listsArms) {
            addColumns(table, true);
        }
        return table.build();
    }

    /** The columns of two arms, or those that name each arm. Two listed arms have both kinds, and one recommendation and note. */
    private void addColumns(Table.Builder table, boolean named) {
        boolean first = !named || arms.size() > 2;
        BiConsumer<String, Function<Scores.Comparison, double[]>> each = (name, figure) -> {
            for (int arm = 1; arm < arms.size(); arm++) {
                table.numbers(named ? of(name, arms.get(arm)) : name, figure.apply(scores.comparisons[arm - 1]));
            }
        };
        each.accept("delta_mean", against -> against.contrast.mean);
        each.accept("delta_sd", against -> against.contrast.sd);
        each.accept("delta_lower", against -> against.contrast.lower);
        each.accept("delta_upper", against -> against.contrast.upper);
        each.accept("tbi", against -> against.tbi);
        if (first) {
            @Nullable String[] recommended = new String[size()];
            Arrays.setAll(recommended, row -> isScored(row) ? arms.get(scores.recommended[row]) : null);
            table.labels("recommended", recommended);
        }
        if (hasRatio()) {
            addSpread(each, family.words().ratioColumn(), against -> against.contrast, Predictions::exp);
        }
        for (int arm = 0; arm < arms.size(); arm++) {
            table.numbers(ofArm("mean", arm, named), scores.mean[arm]);
        }
        for (int arm = 0; named && arm < arms.size(); arm++) {
            table.numbers(ofArm("p_best", arm, true), scores.best[arm]);
        }
        addSpread(each, "difference", against -> against.difference, UnaryOperator.identity());
        if (first) {
            table.text("note", rowNotes);
        }
        if (scores.comparisons[0].rmstDifference != null) {
            addSpread(
                    each,
                    "rmst_difference",
                    against -> Objects.requireNonNull(against.rmstDifference),
                    UnaryOperator.identity());
        }
        for (int arm = 0; arm < arms.size(); arm++) {
            for (int level = 0; level < scores.levels[arm].length; level++) {
                table.numbers(of(ofArm("p", arm, named), family.levels().get(level)), scores.levels[arm][level]);
            }
        }
    }

    private static void addSpread(
            BiConsumer<String, Function<Scores.Comparison, double[]>> each,
            String name,
            Function<Scores.Comparison, Scores.Spread> spread,
            UnaryOperator<double[]> shown) {
        each.accept(name, against -> shown.apply(spread.apply(against).mean));
        each.accept(name + "_lower", against -> shown.apply(spread.apply(against).lower));
        each.accept(name + "_upper", against -> shown.apply(spread.apply(against).upper));
    }

    private String ofArm(String name, int arm, boolean named) {
        return named ? of(name, arms.get(arm)) : name + "_" + OutcomeFamily.TWO_ARMS.get(arm);
    }

    private static String of(String name, String label) {
        return name + "[" + label + "]";
    }

    private boolean isScored(int row) {
        return scores.recommended[row] != Scores.UNSCORED;
    }

    boolean hasRatio() {
        return family.link().givesRatio();
    }

    private static double[] exp(double[] values) {
        return Arrays.stream(values).map(StrictMath::exp).toArray();
    }
}

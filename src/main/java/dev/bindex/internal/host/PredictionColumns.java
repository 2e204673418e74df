package dev.bindex.internal.host;

import dev.bindex.Predictions;
import dev.bindex.table.Table;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Predictions as typed columns, for a data frame. A column's type never depends on its cells. */
public final class PredictionColumns {
    private static final String ARM = "recommended";
    private static final String NOTE = "note";

    private final Predictions predictions;
    private final Table table;
    private final UnaryOperator<String> wording;

    public PredictionColumns(Predictions predictions) {
        this(predictions, UnaryOperator.identity());
    }

    PredictionColumns(Predictions predictions, UnaryOperator<String> wording) {
        this.predictions = predictions;
        this.table = predictions.toTable();
        this.wording = wording;
    }

    public String[] names() {
        return table.names().toArray(String[]::new);
    }

    public boolean isText(String name) {
        return name.equals(ARM) || name.equals(NOTE);
    }

    /** With NaN for a blank. */
    public double[] numbers(String name) {
        return table.numbers(name);
    }

    /** With null for a blank. */
    public @Nullable String[] texts(String name) {
        return table.text(name);
    }

    public String[] notes() {
        return predictions.notes().stream().map(wording).toArray(String[]::new);
    }
}

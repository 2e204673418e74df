package dev.bindex.table;

import dev.bindex.internal.encoding.Endings;
import dev.bindex.internal.encoding.Names;
import dev.bindex.model.Family;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings behind {@link Columns}, which changes a copy and then never writes to it again. */
final class Roles implements Cloneable {
    final String outcome;
    final String treatment;
    List<String> index = List.of();

    @Nullable
    List<String> main;

    @Nullable
    Family family;

    @Nullable
    String exposure;

    @Nullable
    String propensityColumn;

    @Nullable
    Double propensity;

    List<String> treated = List.of();
    List<String> control = List.of();
    List<String> arms = List.of();

    Endings endings = Endings.NONE;

    @Nullable
    String entry;

    List<String> strata = List.of();

    @Nullable
    String effectBy;

    @Nullable
    String status;

    List<String> levels = List.of();

    boolean keepIncomplete;

    List<String> groups = List.of();
    List<String> categorical = List.of();
    List<String> numeric = List.of();
    List<String> missing = List.of();
    Map<String, String> references = Map.of();
    // Each entry is a column and a text.
    List<Map.Entry<String, String>> notMissing = List.of();
    List<Map.Entry<String, String>> where = List.of();
    List<Map.Entry<String, String>> labels = List.of();

    List<Encoding.Comparison> comparisons = List.of();

    @Nullable
    Encoding earlier;

    Roles(String outcome, String treatment) {
        this.outcome = outcome;
        this.treatment = treatment;
    }

    List<String> mainTerms() {
        return main == null ? index : main;
    }

    /** The groupings with random intercepts, which those with effects of their own have too. */
    List<String> groupTerms() {
        return effectBy == null || TrialColumns.lists(groups, effectBy)
                ? groups
                : Stream.concat(groups.stream(), Stream.of(effectBy)).toList();
    }

    List<String> strataColumns(Names names) {
        return strata.stream().flatMap(term -> names.parts(term).stream()).toList();
    }

    @Override
    public Roles clone() {
        try {
            return (Roles) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}

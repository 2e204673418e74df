package dev.bindex.internal.run;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Advice;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import dev.bindex.table.IncompleteRows;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Knows a fit that release 0.2.0 began with gaps in its index, which it gave no effect of their own. */
public final class EarlierGapModel {
    private EarlierGapModel() {}

    /** Nothing for any other fit. */
    public static Optional<Advice> warning(Encoding encoding) {
        List<String> columns = columns(encoding);
        if (columns.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Remedy("This release gives them an effect of their own, but only in a new fit.")
                .with(Setting.KEEP_INCOMPLETE)
                .forFault(
                        "This fit has the model of release 0.2.0, in which the patients who lack "
                                + Labels.list(columns) + " share the curve of those who were measured.",
                        "If their effect differs, the advice for measured patients is wrong, and may be reversed."));
    }

    /**
     * A trial that this release encoded, as such a fit had it: with no gaps, and a missing label as one more level. For
     * any other fit it is returned as it is.
     */
    static Trial asFitted(Trial trial, Encoding encoding) {
        if (trial.gaps().isEmpty() || columns(encoding).isEmpty()) {
            return trial;
        }
        Trial.Builder earlier = Trial.builder()
                .outcome(copy(trial.outcome()))
                .treated(copy(trial.treated()))
                .levels(trial.levels().toArray(String[]::new))
                .noMainEffects();
        trial.status().map(EarlierGapModel::copy).ifPresent(earlier::status);
        trial.exposure().map(EarlierGapModel::copy).ifPresent(earlier::exposure);
        trial.propensity().map(EarlierGapModel::copy).ifPresent(earlier::propensity);
        trial.source().ifPresent(earlier::source);
        for (Groups groups : trial.groups()) {
            earlier.group(
                    groups.name(),
                    IntStream.range(0, trial.size())
                            .mapToObj(row -> groups.label(groups.of(row)))
                            .toArray(String[]::new));
        }
        encoding.index().forEach(covariate -> earlier.index(covariate.name(), asFitted(trial, covariate)));
        encoding.main().forEach(covariate -> earlier.main(covariate.name(), asFitted(trial, covariate)));
        return earlier.build();
    }

    /** Where a label is missing, the other levels now have their shares, and then had 0. */
    private static double[] asFitted(Trial trial, Encoding.Covariate covariate) {
        double[] values = copy(trial.covariate(covariate.name()));
        for (Encoding.Factor factor : covariate.factors()) {
            boolean isLabel = factor.level() != null && !factor.level().equals(IncompleteRows.LEVEL);
            for (Trial.Gap gap : trial.gaps()) {
                if (isLabel && (":" + gap.name()).contains(":" + factor.column() + "=" + IncompleteRows.LEVEL)) {
                    DoubleBuffer lacking = trial.covariate(gap.name());
                    Arrays.setAll(values, row -> lacking.get(row) == 1 ? 0 : values[row]);
                }
            }
        }
        return values;
    }

    private static double[] copy(DoubleBuffer column) {
        double[] values = new double[column.limit()];
        column.get(values);
        return values;
    }

    /** The index's columns that had gaps. A flag that is Y or blank is not one, since its blanks are still a level. */
    private static List<String> columns(Encoding encoding) {
        Map<String, Integer> gaps =
                encoding.incomplete().map(IncompleteRows::gaps).orElse(Map.of());
        List<String> inIndex = encoding.index().stream()
                .flatMap(covariate -> covariate.factors().stream())
                .map(Encoding.Factor::column)
                .toList();
        return encoding.sources().stream()
                .filter(source -> encoding.gaps().isEmpty() && source.levels().size() != 2)
                .map(Encoding.Source::name)
                .filter(name -> gaps.containsKey(name) && inIndex.contains(name))
                .toList();
    }
}

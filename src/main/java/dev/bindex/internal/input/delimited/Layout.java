package dev.bindex.internal.input.delimited;

import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.model.BadInputException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a text file's header is and how its cells are parted, judged from the file's start.
 *
 * @param offset where the header starts in the text
 * @param titleLines how many lines above the header hold anything
 * @param sample the first rows below the header
 * @param share the share of the required columns that the header names
 */
record Layout(Dialect dialect, int offset, int titleLines, GridRow header, List<GridRow> sample, double share) {
    private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t ]*+(?=[\r\n])");
    private static final Pattern LINE = Pattern.compile("([^\r\n]*+)(\r\n|\r|\n|$)");
    private static final Pattern NOTHING = Pattern.compile("[\\s,;|\"]*+");

    private static final Comparator<Layout> PLAUSIBILITY = Comparator.comparingDouble(Layout::share)
            .thenComparing(layout -> layout.share() > 0 || layout.header().filled() > 1)
            .thenComparingDouble(Layout::regularity)
            .thenComparingInt(layout -> layout.header().filled());

    /** Takes as the header the line that names the most of the wanted columns, with rows of its own width below. */
    static Layout find(String file, String text, @Nullable Character separator, Wanted wanted) {
        int start = 0;
        while (text.startsWith("\uFEFF", start)) {
            start++;
        }
        Matcher declared = DECLARED_SEPARATOR.matcher(text).region(start, text.length());
        if (declared.lookingAt()) {
            separator = separator != null
                    ? separator
                    : Character.valueOf(declared.group(1).charAt(0));
            start = declared.end();
        }
        List<Dialect> dialects = Dialect.candidates(separator, text);
        Layout best = null;
        BadInputException failure = null;
        Matcher lines = LINE.matcher(text).region(start, text.length());
        for (int line = 1, titles = 0;
                titles < Grid.SAMPLE_ROWS && lines.find() && (best == null || best.share() < 1);
                line++) {
            if (NOTHING.matcher(lines.group(1)).matches()) {
                continue;
            }
            for (Dialect dialect : dialects) {
                try {
                    Records records = new Records(file, dialect, text, lines.start(), line, Reader.nullReader());
                    GridRow first = records.next();
                    double share = first == null ? -1 : wanted.share(first);
                    // With no name to go by, only the first few lines are worth comparing.
                    if (first != null && (best == null || (share >= best.share() && (share > 0 || titles < 10)))) {
                        Layout layout =
                                new Layout(dialect, lines.start(), titles, first.copy(), sample(records), share);
                        best = best == null || PLAUSIBILITY.compare(layout, best) > 0 ? layout : best;
                    }
                } catch (BadInputException e) {
                    failure = failure == null ? e : failure;
                }
            }
            titles++;
        }
        if (failure != null && (best == null || best.share() == 0)) {
            throw failure;
        }
        if (best == null) {
            throw new BadInputException(file + " is empty.");
        }
        return best;
    }

    /** Stops at a fault, which the real pass will report, and leaves out a last row that may be cut short. */
    private static List<GridRow> sample(Records records) {
        List<GridRow> rows = new ArrayList<>();
        int characters = 0;
        try {
            for (GridRow row = records.next(); row != null && rows.size() < Grid.SAMPLE_ROWS; row = records.next()) {
                characters += row.start(row.size()) + row.size();
                if (characters > DelimitedGrid.SAMPLE_CHARACTERS / 4 && !rows.isEmpty()) {
                    break;
                }
                if (row.filled() > 0) {
                    rows.add(row.copy());
                }
            }
        } catch (BadInputException e) {
            return rows;
        }
        return rows;
    }

    /** Whether each row has one cell more than the header, and the first is a name for it, as R's write.table has it. */
    boolean hasUnnamedRowNames() {
        return isOneWider()
                && sample.stream()
                                .filter(row -> !row.isBlank(0))
                                .map(row -> row.text(0))
                                .distinct()
                                .count()
                        == sample.size()
                && (!endsBlank()
                        || sample.stream()
                                .allMatch(row ->
                                        row.isFirstQuoted() && row.text(0).matches("\\d+")));
    }

    /** Whether each row, but not the header, ends in a separator. */
    boolean hasTrailingSeparators() {
        return isOneWider() && endsBlank() && !hasUnnamedRowNames();
    }

    /** Most rows, not all: a ragged one should be named as such, and not spoil the judgement. */
    private boolean isOneWider() {
        return 2
                        * sample.stream()
                                .filter(row -> row.size() == header.size() + 1)
                                .count()
                > sample.size();
    }

    private boolean endsBlank() {
        return sample.stream().allMatch(row -> row.isBlank(header.size()));
    }

    private double regularity() {
        double score = 0;
        for (GridRow row : sample) {
            int extra = row.size() - header.size();
            score += extra == 0 ? 1 : extra == 1 ? 0.5 : 0;
        }
        // Coarse, so that one odd row does not favour a later line over the header.
        return sample.isEmpty() ? 0 : Math.rint(4 * score / sample.size());
    }
}

package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook. Numbers come as stored, not as displayed, and formulas by their saved results. */
final class SheetGrid implements Grid {
    /** The parts of a number format that are shown as they are: quoted text, escapes, colours and locales. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");
    private static final double LAST_DATE = 2_958_465;

    private final String name;
    private final String sheetName;
    private final Iterator<org.dhatim.fastexcel.reader.Row> cells;
    private final Row current;
    private final List<Row> start = new ArrayList<>();
    private int headerAt;
    private int position;
    private double share = -1;

    SheetGrid(String file, Sheet sheet, Wanted wanted) throws IOException {
        sheetName = sheet.getName();
        name = file + ", sheet " + Labels.quote(sheetName);
        current = new Row(name);
        cells = sheet.openStream().iterator();
        for (Row row = read(); row != null; row = start.size() < 2 * SAMPLE_ROWS ? read() : null) {
            double named = start.size() < SAMPLE_ROWS && share < 1 ? wanted.share(row) : -1;
            if (named > share
                    || (named == 0
                            && share == 0
                            && row.filled() > start.get(headerAt).filled())) {
                share = named;
                headerAt = start.size();
            }
            start.add(row.copy());
        }
        position = headerAt + 1;
    }

    /** The share of the required columns that the header names; negative for an empty sheet. */
    double share() {
        return share;
    }

    String sheetName() {
        return sheetName;
    }

    /** Called on the sheet that is chosen. */
    void announce(List<String> notes) {
        if (start.isEmpty()) {
            throw new BadInputException(name + " is empty.");
        }
        if (headerAt > 0) {
            notes.add("Took row " + start.get(headerAt).line() + " of " + name
                    + " as the header, and skipped the text above it.");
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> header() {
        return start.get(headerAt).texts();
    }

    @Override
    public List<Row> sample() {
        return start.subList(headerAt + 1, start.size());
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    public @Nullable Row next() {
        return position < start.size() ? start.get(position++) : read();
    }

    private @Nullable Row read() {
        try {
            while (cells.hasNext()) {
                org.dhatim.fastexcel.reader.Row stored = cells.next();
                current.begin(stored.getRowNum());
                stored.forEach(this::add);
                if (current.filled() > 0) {
                    return current;
                }
            }
            return null;
        } catch (RuntimeException e) {
            throw Workbook.damaged(name, e);
        }
    }

    private void add(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell == null || value == null) {
            // A script can write formulas without their results. That must not pass for a missing value.
            String formula = cell == null || cell.getRawValue() != null ? null : cell.getFormula();
            current.add(formula == null ? "" : "=" + formula);
        } else if (value instanceof BigDecimal number) {
            if (isDate(cell) && number.signum() >= 0 && number.doubleValue() < LAST_DATE) {
                current.add(cell.asDate().toString().replace("T00:00", ""));
            } else {
                current.add(number.doubleValue());
            }
        } else {
            current.add(value instanceof Boolean yes ? (yes ? "TRUE" : "FALSE") : value.toString());
        }
    }

    private static boolean isDate(Cell cell) {
        Integer id = cell.getDataFormatId();
        if (id == null || id == 0) {
            return false;
        }
        String format = cell.getDataFormatString();
        if (format == null) {
            // The built-in formats of ECMA-376, 18.8.30, with the East Asian ones.
            return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
        }
        return DATE_CODE.matcher(LITERAL.matcher(format).replaceAll("")).find();
    }
}

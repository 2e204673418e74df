package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.FileLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steps through a sheet's XML by row and cell. A row or cell with no address follows the one before it. */
final class SheetCells {
    private final XmlCursor xml;
    private final List<CellRange> merged = new ArrayList<>();
    /** For each column, the last row of an array formula, which only its first cell spells out. */
    private final Map<Integer, Integer> arrayEnds = new HashMap<>();

    private int rowDepth;
    private long row;
    private int column;
    private int style;
    private String type = "";
    private @Nullable String value;
    private @Nullable String formula;

    SheetCells(XmlCursor xml) {
        this.xml = xml;
    }

    boolean nextRow() throws IOException {
        while (xml.nextWithin(0)) {
            // Drawings have elements called row too, further down.
            if (xml.is("row") && xml.depth() == 3) {
                String number = xml.attribute("r").strip();
                row = number.isEmpty() ? row + 1 : Long.parseLong(number);
                rowDepth = xml.depth();
                column = -1;
                return true;
            }
            if (xml.is("mergeCell")) {
                addMerged(CellRange.parse(xml.attribute("ref")));
            }
        }
        return false;
    }

    boolean nextCell() throws IOException {
        while (xml.nextWithin(rowDepth)) {
            if (xml.is("c")) {
                readCell();
                return true;
            }
        }
        return false;
    }

    long row() {
        return row;
    }

    int column() {
        return column;
    }

    int style() {
        return style;
    }

    /** ECMA-376's name for the kind of value; empty or {@code n} for a number. */
    String type() {
        return type;
    }

    /** The saved value, or null if there is none. */
    @Nullable
    String value() {
        return value;
    }

    /** Null unless the cell has a formula; empty if another cell spells it out. */
    @Nullable
    String formula() {
        return formula;
    }

    /** Whether the saved value is one that a program writes in place of a result: none, an empty text or 0. */
    boolean hasPlaceholder() {
        return value == null || value.isBlank() || (!type.equals("s") && Labels.number(value) == 0);
    }

    /** The merged blocks that span several rows. A sheet lists them after its last row. */
    List<CellRange> merged() {
        return merged;
    }

    private void addMerged(CellRange range) throws IOException {
        if (merged.size() == FileLimits.LINES) {
            throw new IOException("Too many merged cells");
        }
        if (range.lastRow() > range.firstRow()) {
            merged.add(range);
        }
    }

    private void readCell() throws IOException {
        String address = xml.attribute("r");
        int position = address.isEmpty() ? column + 1 : CellRange.column(address);
        if (position <= column) {
            throw new IOException("Cells are out of order");
        }
        column = position;
        String styleText = xml.attribute("s").strip();
        style = styleText.isEmpty() ? 0 : Integer.parseInt(styleText);
        type = xml.attribute("t");
        value = null;
        formula = !arrayEnds.isEmpty() && row <= arrayEnds.getOrDefault(column, 0) ? "" : null;
        for (int cell = xml.depth(); xml.nextWithin(cell); ) {
            if (xml.is("is")) {
                value = xml.richText();
                type = "inlineStr";
            } else if (xml.is("v") && value == null) {
                value = xml.text();
            } else if (xml.is("f") && xml.depth() == cell + 1) {
                readFormula();
            }
        }
    }

    private void readFormula() throws IOException {
        if (xml.attribute("t").equals("array") && !xml.attribute("ref").isEmpty()) {
            CellRange range = CellRange.parse(xml.attribute("ref"));
            for (int each = range.firstColumn(); each <= range.lastColumn(); each++) {
                arrayEnds.put(each, range.lastRow());
            }
        }
        formula = xml.text();
    }
}

package dev.bindex.internal.input.xlsx;

import java.io.IOException;

/** A block of cells such as {@code B2:C7}. Columns count from 0, and rows from 1. */
record CellRange(int firstColumn, int firstRow, int lastColumn, int lastRow) {
    private static final int LETTERS = 26;
    private static final int MOST_LETTERS = 3;

    static CellRange parse(String text) throws IOException {
        int colon = text.indexOf(':');
        String first = colon < 0 ? text : text.substring(0, colon);
        String last = text.substring(colon + 1);
        return new CellRange(column(first), row(first), column(last), row(last));
    }

    /** The column of an address such as {@code B2}. */
    static int column(String address) throws IOException {
        int column = 0;
        int letters = 0;
        for (int i = 0; i < address.length(); i++) {
            char letter = Character.toUpperCase(address.charAt(i));
            if (letter >= 'A' && letter <= 'Z') {
                column = LETTERS * column + letter - 'A' + 1;
                letters++;
            }
        }
        if (letters == 0 || letters > MOST_LETTERS) {
            throw new IOException("Not a cell's address");
        }
        return column - 1;
    }

    static String address(int column, long row) {
        StringBuilder letters = new StringBuilder();
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / LETTERS) {
            letters.append((char) ('A' + (rest - 1) % LETTERS));
        }
        return letters.reverse().append(row).toString();
    }

    private static int row(String address) {
        return Integer.parseInt(address.replaceAll("\\D", ""));
    }
}

package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.Variable;

/** A SAS variable, and the bytes of a record that hold it. */
record SasColumn(String name, String label, String format, boolean numeric, int offset, int width) {
    Variable variable() {
        return new Variable(name, label, numeric ? SasFormats.dates(format) : null);
    }

    /** Whether it lies within a record, and is as wide as its kind can be. */
    boolean fits(long recordLength) {
        return offset >= 0
                && width >= 0
                && (long) offset + width <= recordLength
                && (!numeric || (width >= 2 && width <= Double.BYTES));
    }
}

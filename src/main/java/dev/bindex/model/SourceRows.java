package dev.bindex.model;

import java.io.Serializable;

/** Where each of a trial's patients stood in its file or table, so that a message can point at one. Immutable. */
public final class SourceRows implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int[] numbers;
    private final boolean lines;

    private SourceRows(int[] numbers, boolean lines) {
        this.numbers = numbers.clone();
        this.lines = lines;
    }

    /**
     * {@return the places of patients who were read from a file}
     *
     * @param lines each patient's line, counted from 1
     */
    public static SourceRows ofLines(int[] lines) {
        return new SourceRows(lines, true);
    }

    /**
     * {@return the places of patients who were taken from a table in memory}
     *
     * @param rows each patient's row, counted from 1
     */
    public static SourceRows ofRows(int[] rows) {
        return new SourceRows(rows, false);
    }

    /** {@return whether the numbers are a file's lines, and not a table's rows} */
    public boolean areLines() {
        return lines;
    }

    /** {@return the number of patients} */
    public int size() {
        return numbers.length;
    }

    /**
     * {@return a patient's line or row}
     *
     * @param patient the position in the trial, from 0
     */
    public int number(int patient) {
        return numbers[patient];
    }
}

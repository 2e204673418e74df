package dev.bindex.model;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * One way to part a trial's rows into groups, such as sites, clusters or patients. Each group has a random intercept.
 * Groups are numbered from 0, in the order of their first rows. Immutable and thread-safe.
 */
public final class Groups implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final String[] labels;
    private final int[] groupOfRow;

    Groups(String name, String[] rowLabels) {
        this.name = name;
        groupOfRow = new int[rowLabels.length];
        Map<String, Integer> numbers = new LinkedHashMap<>();
        for (int row = 0; row < rowLabels.length; row++) {
            if (rowLabels[row] == null) {
                throw new BadInputException("Group '" + name + "' has no label in row " + (row + 1) + ".");
            }
            groupOfRow[row] = numbers.computeIfAbsent(rowLabels[row], label -> numbers.size());
        }
        labels = numbers.keySet().toArray(String[]::new);
    }

    /** {@return its name, such as {@code site} or {@code site:id}} */
    public String name() {
        return name;
    }

    /** {@return the number of groups} */
    public int count() {
        return labels.length;
    }

    /** {@return the number of rows} */
    public int rows() {
        return groupOfRow.length;
    }

    /**
     * {@return the number of a row's group}
     *
     * @param row counted from 0
     */
    public int of(int row) {
        return groupOfRow[row];
    }

    /**
     * {@return a group's label}
     *
     * @param group its number
     */
    public String label(int group) {
        return labels[group];
    }

    /**
     * {@return whether a column has one value in each group} For the arms, that means that groups were randomised whole.
     *
     * @param column a value for each row
     */
    public boolean fixes(DoubleBuffer column) {
        return fixes(column::get);
    }

    /**
     * {@return whether each of these groups lies within one of the others, as patients do within sites}
     *
     * @param outer other groups of the same rows
     */
    public boolean isNestedIn(Groups outer) {
        return fixes(outer::of);
    }

    private boolean fixes(IntToDoubleFunction value) {
        double[] first = new double[count()];
        int seen = 0;
        for (int row = 0; row < groupOfRow.length; row++) {
            if (groupOfRow[row] == seen) {
                first[seen++] = value.applyAsDouble(row);
            } else if (first[groupOfRow[row]] != value.applyAsDouble(row)) {
                return false;
            }
        }
        return true;
    }
}

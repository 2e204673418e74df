package dev.bindex.internal.host;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A host's data frame, with what its types say about the columns. Not thread-safe. */
public final class HostTable {
    private final Table.Builder builder = Table.builder();
    private final Map<String, Factor> factors = new HashMap<>();
    private final Map<String, String> durationUnits = new HashMap<>();
    private boolean asReleased;

    /**
     * An R factor or a pandas category.
     *
     * @param levels all of them, in the host's order
     * @param used those that some row has
     */
    record Factor(List<String> levels, List<String> used, boolean ordered) {}

    public void numbers(String name, double[] values) {
        builder.numbers(name, values);
    }

    public void durations(String name, double[] values, String unit) {
        builder.numbers(name, values);
        durationUnits.put(Labels.key(name), unit);
    }

    /** Numbers with value labels, as from Stata or SPSS. */
    public void labelled(String name, double[] values, double[] codes, String[] labels) {
        Map<Double, String> valueLabels = new HashMap<>();
        for (int k = 0; k < codes.length; k++) {
            valueLabels.put(codes[k], labels[k]);
        }
        builder.coded(name, values, valueLabels);
    }

    /** Each row has a position among the texts, or a negative number if it is missing. */
    public void text(String name, int[] positions, String[] texts) {
        labelledText(name, positions, texts, new String[0], new String[0]);
    }

    /** As {@link #text}, where the texts are value labels in place of these codes. */
    public void labelledText(String name, int[] positions, String[] texts, String[] codes, String[] labels) {
        Map<String, String> valueLabels = new HashMap<>();
        for (int k = 0; k < codes.length; k++) {
            valueLabels.put(codes[k], labels[k]);
        }
        @Nullable String[] cells = new String[positions.length];
        Arrays.setAll(cells, row -> positions[row] < 0 ? null : texts[positions[row]]);
        builder.text(name, cells, valueLabels);
    }

    /** As {@link #text}, for a column whose levels the host declares. */
    public void factor(String name, int[] positions, String[] levels, boolean ordered) {
        text(name, positions, levels);
        BitSet used = new BitSet();
        Arrays.stream(positions).filter(position -> position >= 0).forEach(used::set);
        factors.put(
                Labels.key(name),
                new Factor(
                        List.of(levels), used.stream().mapToObj(k -> levels[k]).toList(), ordered));
    }

    public void variableLabel(String name, String text) {
        builder.label(name, text);
    }

    /** The released wrapper files took an ordered factor of numbers as a measurement, and they still do. */
    public void readAsReleased() {
        asReleased = true;
    }

    boolean isReadAsReleased() {
        return asReleased;
    }

    Table build() {
        return builder.build();
    }

    Optional<Factor> factorNamed(String name) {
        return Optional.ofNullable(factors.get(Labels.key(name)));
    }

    Optional<String> durationUnit(String name) {
        return Optional.ofNullable(durationUnits.get(Labels.key(name)));
    }
}

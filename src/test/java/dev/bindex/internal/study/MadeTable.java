package dev.bindex.internal.study;

import dev.bindex.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** A table that is written a row at a time. Each patient has an {@code age}, a {@code marker} and a {@code sex}. */
final class MadeTable {
    final SplittableRandom random;
    double marker;

    private final Map<String, List<String>> cells = new LinkedHashMap<>();
    private int patient;
    private long age;
    private String sex = "";

    MadeTable(Enum<?> design, long seed) {
        random = new SplittableRandom(1_000_003 * seed + design.name().hashCode());
    }

    void nextPatient() {
        patient++;
        age = Math.round(62 + 10 * noise());
        marker = Math.rint(100 * noise()) / 100;
        sex = chance(0.5) ? "F" : "M";
    }

    /** Starts a row of the present patient. */
    MadeTable row(boolean treated) {
        return put("id", patient)
                .put("arm", treated ? "drug" : "placebo")
                .put("age", age)
                .put("marker", marker)
                .put("sex", sex);
    }

    MadeTable put(String column, Object value) {
        cells.computeIfAbsent(column, unused -> new ArrayList<>()).add(value.toString());
        return this;
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    double noise() {
        return random.nextGaussian();
    }

    Table build() {
        Table.Builder table = Table.builder();
        cells.forEach((name, column) -> table.text(name, column.toArray(String[]::new)));
        return table.build();
    }
}

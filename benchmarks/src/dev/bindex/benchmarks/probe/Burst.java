package dev.bindex.benchmarks.probe;

import java.util.List;

/** The processor time and the allocation of one call, averaged over about 10 ms of them. */
public record Burst(double nanos, double bytes) {
    public static Burst fromWords(List<String> words) {
        return new Burst(Double.parseDouble(words.get(0)), Double.parseDouble(words.get(1)));
    }

    List<String> toWords() {
        return List.of(Double.toString(nanos), Double.toString(bytes));
    }
}

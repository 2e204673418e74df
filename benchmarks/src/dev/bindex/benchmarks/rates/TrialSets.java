package dev.bindex.benchmarks.rates;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The named sets of trials, and the notation that they are written in. */
final class TrialSets {
    static final String NOTATION = "FAMILY:PATIENTS:COVARIATES:n|l:FIRST-LAST";

    private TrialSets() {}

    static List<RateTrial> named(String set) {
        Stream<String> designs =
                switch (set) {
                    case "wide" ->
                        Stream.of("500:20:n", "2000:20:n", "120:30:n", "2000:50:n", "2000:50:l")
                                .flatMap(shape -> Stream.of("BINOMIAL", "GAUSSIAN", "POISSON")
                                        .map(family -> family + ":" + shape + ":1-5"));
                    case "ten" -> Stream.of("BINOMIAL:2000:10:n:1-40");
                    case "widest" -> Stream.of(10, 20, 50, 100, 200).map(p -> "BINOMIAL:2000:" + p + ":l:1-5");
                    default -> Stream.of(set);
                };
        return designs.flatMap(TrialSets::seeds).toList();
    }

    private static Stream<RateTrial> seeds(String design) {
        List<String> fields = new ArrayList<>(List.of(design.split("[:-]", -1)));
        if (fields.size() < 5 || fields.size() > 6) {
            throw new IllegalArgumentException("a set is wide, ten, widest or " + NOTATION);
        }
        RateTrial first = RateTrial.of(fields);
        int last = Math.max(first.seed(), Integer.parseInt(fields.get(fields.size() - 1)));
        return IntStream.rangeClosed(first.seed(), last)
                .mapToObj(seed ->
                        new RateTrial(first.family(), first.patients(), first.covariates(), first.nonlinear(), seed));
    }
}

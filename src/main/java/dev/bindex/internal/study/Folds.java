package dev.bindex.internal.study;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import dev.bindex.table.Table;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;

/** A trial dealt at random into folds, each with its share of both arms. Rows that were randomised together stay together. */
final class Folds {
    private final Trial trial;
    private final int[] foldOf;

    Folds(Trial trial, TrialUnits units, int count, long seed) {
        this.trial = trial;
        DoubleBuffer treated = trial.treated();
        int[] order = ArraySampler.shuffle(Streams.random(seed), units.leaders());
        foldOf = new int[trial.size()];
        int dealt = 0;
        for (int arm = 0; arm <= 1; arm++) {
            int before = dealt;
            for (int row : order) {
                if (treated.get(row) == arm) {
                    foldOf[row] = dealt++ % count;
                }
            }
            if (dealt - before < count) {
                throw new BadInputException("The " + (arm == 0 ? "control" : "treated") + " arm has " + (dealt - before)
                        + (order.length == foldOf.length ? " patients" : " groups") + ", too few for " + count
                        + " folds. Use fewer folds.");
            }
        }
        Arrays.setAll(foldOf, row -> foldOf[units.leaderOf(row)]);
    }

    int[] heldOut(int fold) {
        return IntStream.range(0, foldOf.length)
                .filter(row -> foldOf[row] == fold)
                .toArray();
    }

    /** The other folds, without any index covariate that is constant in them, as a rare level can be. */
    Trial training(int fold, Endpoint endpoint) {
        int[] rows = IntStream.range(0, foldOf.length)
                .filter(row -> foldOf[row] != fold)
                .toArray();
        Trial.Builder part = endpoint.addTo(Trial.builder(), rows)
                .treated(pick(trial.treated(), rows))
                .noMainEffects();
        for (String name : trial.indexNames()) {
            double[] values = pick(trial.covariate(name), rows);
            if (Arrays.stream(values).anyMatch(value -> value != values[0])) {
                part.index(name, values);
            }
        }
        trial.mainNames().forEach(name -> part.main(name, pick(trial.covariate(name), rows)));
        trial.exposure().ifPresent(exposure -> part.exposure(pick(exposure, rows)));
        trial.propensity().ifPresent(propensity -> part.propensity(pick(propensity, rows)));
        trial.groups().forEach(groups -> part.group(nameOf(groups), labels(groups, rows)));
        return part.build();
    }

    /** The covariates and groups of some rows. */
    Table covariates(int[] rows) {
        Table.Builder table = Table.builder();
        Stream.of(trial.indexNames(), trial.mainNames())
                .flatMap(List::stream)
                .distinct()
                .forEach(name -> table.numbers(name, pick(trial.covariate(name), rows)));
        trial.groups().forEach(groups -> table.text(nameOf(groups), labels(groups, rows)));
        return table.build();
    }

    /** Apart from any covariate that was made from the same column. */
    private static String nameOf(Groups groups) {
        return groups.name() + " (group)";
    }

    /** By number, since a table would take some labels as missing. */
    private static String[] labels(Groups groups, int[] rows) {
        return Arrays.stream(rows)
                .mapToObj(row -> String.valueOf(groups.of(row)))
                .toArray(String[]::new);
    }

    static double[] pick(DoubleBuffer column, int[] rows) {
        return Arrays.stream(rows).mapToDouble(column::get).toArray();
    }
}

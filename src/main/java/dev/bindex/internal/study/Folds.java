package dev.bindex.internal.study;

import dev.bindex.internal.design.Collinearity;
import dev.bindex.internal.design.Redundancy;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Groups;
import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import dev.bindex.table.Table;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;

/** A trial dealt at random into folds, each with its share of every arm and of any strata. Rows that were randomised together stay together. */
final class Folds {
    private final Trial trial;
    private final int[] foldOf;

    Folds(Trial trial, TrialUnits units, int count, long seed) {
        this.trial = trial;
        DoubleBuffer armOf = trial.arm();
        int[] order = ArraySampler.shuffle(Streams.random(seed), units.leaders());
        Stratification strata = trial.strata().orElse(null);
        if (strata != null) {
            order = Arrays.stream(order)
                    .boxed()
                    .sorted(Comparator.comparingInt(strata::of))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
        foldOf = new int[trial.size()];
        int dealt = 0;
        for (int arm = 0; arm < trial.arms().size(); arm++) {
            int before = dealt;
            for (int row : order) {
                if (armOf.get(row) == arm) {
                    foldOf[row] = dealt++ % count;
                }
            }
            if (dealt - before < count) {
                throw new BadInputException("The " + Endpoint.nameOf(arm, trial) + " arm has " + (dealt - before)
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

    private int[] trainingRows(int fold) {
        return IntStream.range(0, foldOf.length)
                .filter(row -> foldOf[row] != fold)
                .toArray();
    }

    /** The index covariates and gaps that are constant without a fold, or follow from others, as rare levels can. */
    List<Redundancy> redundant(int fold) {
        int[] rows = trainingRows(fold);
        List<String> names = Stream.concat(trial.gaps().stream().map(Trial.Gap::name), trial.indexNames().stream())
                .toList();
        Collinearity.Rows columns = some -> {
            int[] inTrial = Arrays.stream(some).map(row -> rows[row]).toArray();
            return names.stream()
                    .map(name -> pick(trial.covariate(name), inTrial))
                    .toArray(double[][]::new);
        };
        // A gap's prior is proper, so only one that is constant must go.
        return Collinearity.among(names, rows.length, columns).stream()
                .filter(found -> found.slopes().isEmpty() || trial.indexNames().contains(found.name()))
                .toList();
    }

    /** The other folds, without what is {@link #redundant} in them. */
    Trial training(int fold, Endpoint endpoint) {
        int[] rows = trainingRows(fold);
        List<String> leftOut = redundant(fold).stream().map(Redundancy::name).toList();
        List<String> index = trial.indexNames().stream()
                .filter(name -> !leftOut.contains(name))
                .toList();
        Trial.Builder part = endpoint.addTo(Trial.builder(), rows)
                .arms(
                        Arrays.stream(rows)
                                .map(row -> (int) trial.arm().get(row))
                                .toArray(),
                        trial.arms().toArray(String[]::new))
                .noMainEffects();
        index.forEach(name -> part.index(name, pick(trial.covariate(name), rows)));
        for (Trial.Gap gap : trial.gaps()) {
            if (!leftOut.contains(gap.name())) {
                part.gap(
                        gap.name(),
                        pick(trial.covariate(gap.name()), rows),
                        gap.covariates().stream().filter(index::contains).toList());
            }
        }
        trial.mainNames().forEach(name -> part.main(name, pick(trial.covariate(name), rows)));
        trial.strata().ifPresent(strata -> part.strataAmongMainEffects(strata.name(), strata.names()));
        trial.exposure().ifPresent(exposure -> part.exposure(pick(exposure, rows)));
        trial.propensity().ifPresent(propensity -> part.propensity(pick(propensity, rows)));
        trial.groups().forEach(groups -> part.group(nameOf(groups), labels(groups, rows)));
        trial.effectBy().ifPresent(groups -> part.effectBy(nameOf(groups)));
        return part.build();
    }

    /** The covariates and groups of some rows. */
    Table covariates(int[] rows) {
        Table.Builder table = Table.builder();
        Stream.of(trial.contrastNames(), trial.mainNames())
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

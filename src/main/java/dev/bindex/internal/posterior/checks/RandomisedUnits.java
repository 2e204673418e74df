package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.Evidence;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Groups;
import dev.bindex.table.TableFindings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The units that were randomised, each with its arm: the patients or, of groups that were randomised whole, one row each. */
final class RandomisedUnits {
    /** A linear fit may expect a share near 0 or 1, or past them. No arm is taken to be surer than this variance. */
    private static final double LEAST_VARIANCE = 0.01;

    final FittedValues rows;
    final Covariates covariates;
    final List<ColumnValues> columns;

    /** The chances of treatment as stated, or else the share treated, moved to suit the strata that the model adjusts for. */
    final ArmShares shares;

    /** The names of those strata. */
    final List<String> adjustedFor = new ArrayList<>();

    /** Whether the share treated is decisively not the stated one. */
    final boolean missTheirPropensity;

    RandomisedUnits(FittedTrial whole, FittedValues patients, Covariates all) {
        Partition groups = patients.groups.randomisedWhole();
        double[][] chances;
        if (groups == null) {
            rows = patients;
            covariates = all;
            chances = patients.chances;
        } else {
            int[] first = new int[groups.count()];
            Arrays.setAll(first, part -> patients.rows[groups.firstRow(part)]);
            rows = whole.at(first, new double[patients.contrasts.length][first.length]);
            Covariates index = Covariates.index(rows, whole.model().scaling().index());
            covariates = index.and(Covariates.main(rows, whole.model().scaling().main(), index));
            boolean stated = whole.trial().propensity().isPresent()
                    || whole.trial().strata().isPresent();
            chances = stated ? rows.chances : ownShares(rows);
        }
        columns = ColumnValues.of(rows, whole.encoding());
        shares = new ArmShares(rows.arm, chances);
        missTheirPropensity = shares.logEvidence(Partition.of(new long[rows.size()])) > Math.log(ArmShares.DECISIVE);
        whole.encoding().findings().stream()
                .flatMap(findings -> findings.strata().stream())
                .filter(strata -> strata.role() == TableFindings.Strata.Role.ADJUSTED)
                .forEach(strata -> adjustFor(strata.name(), whole));
    }

    /** A column of the index is not enough, since the contrast's terms assume the stated chance of treatment. */
    private void adjustFor(String name, FittedTrial whole) {
        for (Groups groups : whole.trial().groups()) {
            if (groups.name().equals(name)) {
                shares.adjustFor(
                        Partition.of(
                                Arrays.stream(rows.rows).mapToLong(groups::of).toArray()),
                        null);
                adjustedFor.add(name);
                return;
            }
        }
        boolean inIndex = whole.encoding().index().stream()
                .flatMap(covariate -> covariate.factors().stream())
                .anyMatch(factor -> factor.column().equals(name));
        for (ColumnValues column : columns) {
            // A column of numbers with gaps is listed twice, the second time for its gaps.
            if (!inIndex && column.name().equals(name) && !adjustedFor.contains(name)) {
                shares.adjustFor(column.values(), column.labelled() ? null : rows.covariate(name));
                adjustedFor.add(name);
            }
        }
    }

    private static double[][] ownShares(FittedValues units) {
        return IntStream.range(0, units.arms())
                .mapToObj(each -> RowVectors.filled(
                        units.size(),
                        (double) Arrays.stream(units.arm)
                                        .filter(own -> own == each)
                                        .count()
                                / units.size()))
                .toArray(double[][]::new);
    }

    /** What the covariates show of the arm, beyond its expected chances. */
    Evidence trend() {
        double least = adjustedFor.isEmpty() ? 0 : LEAST_VARIANCE;
        return Evidence.ofAny(shares.splits().stream()
                .map(split -> DirectionScan.forVariation(
                                covariates.columns(),
                                split.centred(),
                                Arrays.stream(split.chance())
                                        .map(share -> Math.max(least, share * (1 - share)))
                                        .toArray(),
                                RowDependence.NONE)
                        .runWithoutInteractions())
                .toList());
    }
}

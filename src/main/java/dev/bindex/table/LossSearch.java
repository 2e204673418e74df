package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.CompleteCases;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.jspecify.annotations.Nullable;

/** Counts the dropped rows by arm and by status, and tests whether they were lost evenly. */
final class LossSearch {
    /** The two-sided level of each test, and the normal deviate that goes with it. */
    private static final double LEVEL = 0.005;

    private static final double DEVIATE = 2.807;

    /** Arms whose shares lost are closer than this are as good as even, however large the trial. */
    private static final double MATERIAL = 0.01;

    /** Losses follow the status if they take half of the rows with one, and this many times less of the other's. */
    private static final int LOPSIDED = 5;

    private final Trial trial;
    private final int[] kept;
    private final int[] dropped;
    private final int[] arm;

    /** @param arm each row of the table's, or negative if it has none */
    LossSearch(Trial trial, CompleteCases cases, int[] arm) {
        this.trial = trial;
        this.arm = arm;
        kept = cases.rows();
        dropped =
                Arrays.stream(cases.droppedRows()).filter(row -> arm[row] >= 0).toArray();
    }

    TableFindings.Losses run(@Nullable Column status, List<GroupLabels> groups) {
        int arms = trial.arms().size();
        List<Integer> byArm = IntStream.range(0, arms)
                .mapToObj(each -> (int)
                        Arrays.stream(dropped).filter(row -> arm[row] == each).count())
                .toList();
        if (dropped.length == 0) {
            return new TableFindings.Losses(byArm, false, 0, 0, false);
        }
        int splits = (int) ArmSplit.arms(arms).count();
        boolean differ = ArmSplit.arms(arms).anyMatch(each -> differsFromTheRest(each, splits, groups));
        Counts byStatus = status == null ? new Counts() : byStatus(status);
        double most = Math.max(byStatus.share(0), byStatus.share(1));
        double least = Math.min(byStatus.share(0), byStatus.share(1));
        return new TableFindings.Losses(
                byArm,
                differ,
                byStatus.lost[0],
                byStatus.lost[1],
                most >= 0.5 && most > LOPSIDED * least && byStatus.differ(LEVEL));
    }

    private boolean differsFromTheRest(int one, int splits, List<GroupLabels> groups) {
        Counts counts = new Counts();
        Arrays.stream(kept).forEach(row -> counts.add(arm[row] == one ? 1 : 0, false));
        Arrays.stream(dropped).forEach(row -> counts.add(arm[row] == one ? 1 : 0, true));
        return Math.abs(counts.share(1) - counts.share(0)) >= MATERIAL
                && counts.differ(LEVEL / splits)
                && groups.stream()
                        .allMatch(
                                labels -> deviateBetweenGroups(labels, one, counts) > ArmSplit.limit(DEVIATE, splits));
    }

    /** The trial may have no censored row left, so a status is censoring unless a kept row shows it to be the event. */
    private Counts byStatus(Column status) {
        DoubleBuffer coded = trial.status().orElseThrow();
        Counts counts = new Counts();
        Set<Long> events = new HashSet<>();
        for (int i = 0; i < kept.length; i++) {
            counts.add((int) coded.get(i), false);
            if (coded.get(i) == 1) {
                events.add(status.valueKey(kept[i]));
            }
        }
        for (int row : dropped) {
            if (!status.isMissing(row)) {
                counts.add(events.contains(status.valueKey(row)) ? 1 : 0, true);
            }
        }
        return counts;
    }

    /** A patient who leaves takes several rows along, so this score test has its variance from each group's sum. */
    private double deviateBetweenGroups(GroupLabels labels, int one, Counts counts) {
        double size = kept.length + dropped.length;
        Map<String, Double> sums = new HashMap<>();
        double score = 0;
        double variance = 0;
        for (int i = 0; i < size; i++) {
            boolean lost = i >= kept.length;
            int row = lost ? dropped[i - kept.length] : kept[i];
            double part = ((arm[row] == one ? 1 : 0) - counts.all[1] / size) * ((lost ? 1 : 0) - dropped.length / size);
            score += part;
            String group = labels.of(row);
            if (group == null) {
                variance += part * part;
            } else {
                sums.merge(group, part, Double::sum);
            }
        }
        variance += sums.values().stream().mapToDouble(sum -> sum * sum).sum();
        return Math.abs(score) / Math.sqrt(variance);
    }

    /** Rows of two kinds, and how many of each were lost. */
    private static final class Counts {
        final int[] all = new int[2];
        final int[] lost = new int[2];

        void add(int kind, boolean isLost) {
            all[kind]++;
            lost[kind] += isLost ? 1 : 0;
        }

        double share(int kind) {
            return (double) lost[kind] / Math.max(1, all[kind]);
        }

        /** Fisher's exact test. */
        boolean differ(double level) {
            HypergeometricDistribution chance =
                    HypergeometricDistribution.of(all[0] + all[1], all[1], lost[0] + lost[1]);
            return 2 * Math.min(chance.cumulativeProbability(lost[1]), chance.survivalProbability(lost[1] - 1)) < level;
        }
    }
}

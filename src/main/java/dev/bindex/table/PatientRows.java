package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Each patient's several rows, and whether they are something other than outcomes that a model may average. */
final class PatientRows {
    /** A pattern means nothing unless chance would break it this often. */
    private static final double FEWEST_EXPECTED = 7;

    /** The share of those breaks that may remain, as slips in the data. */
    private static final double SLIPS = 0.05;

    /** What the end of an interval is called in the counting-process layout. */
    private static final Pattern STOP = Pattern.compile("(t|time)?[._]?(stop|end|exit|out)([._]?time)?|t(ime)?2");

    private static final int MOST_VISITS = 32;
    private static final int FEWEST_IN_ARM = 5;

    /** The arms must change differently after the first visit by this many standard errors. */
    private static final double CLEAR = 3.5;

    /** At the first visit they must differ by fewer than this many. */
    private static final double ALIKE = 3;

    private final Trial trial;
    private final Partition patients;

    private PatientRows(Trial trial, Partition patients) {
        this.trial = trial;
        this.patients = patients;
    }

    /** Nothing unless the rows that share a key share an arm, as a patient's do in a parallel trial. */
    static Optional<PatientRows> of(Trial trial, long[] keys) {
        Partition patients = Partition.of(keys);
        DoubleBuffer arm = trial.arm();
        return patients.repeats() > 0 && patients.mismatches(i -> (int) arm.get(i)) <= SLIPS * patients.repeats()
                ? Optional.of(new PatientRows(trial, patients))
                : Optional.empty();
    }

    /**
     * Whether they are pieces of one follow-up. Then an event ends a patient's last piece, in time or in the file. If
     * events recur, the times still rise from row to row, but so do any that were sorted, and their name must agree.
     * Once their entries are known, those rows are repeated outcomes like any others.
     */
    boolean arePieces(String timeName) {
        if (trial.status().isEmpty()) {
            return false;
        }
        DoubleBuffer time = trial.outcome();
        DoubleBuffer status = trial.status().get();
        int[] last = new int[patients.count()];
        double[] longest = new double[patients.count()];
        int[] asLong = new int[patients.count()];
        int falls = 0;
        for (int row = 0; row < trial.size(); row++) {
            int patient = patients.partOf(row);
            falls += row != patients.firstRow(patient) && time.get(row) <= time.get(last[patient]) ? 1 : 0;
            last[patient] = row;
            if (time.get(row) >= longest[patient]) {
                asLong[patient] = time.get(row) == longest[patient] ? asLong[patient] + 1 : 1;
                longest[patient] = time.get(row);
            }
        }
        double expected = 0;
        int earlyInTime = 0;
        int earlyInFile = 0;
        for (int row = 0; row < trial.size(); row++) {
            int patient = patients.partOf(row);
            if (status.get(row) == 1) {
                expected += 1 - 1.0 / patients.size(patient);
                earlyInTime += time.get(row) < longest[patient] || asLong[patient] > 1 ? 1 : 0;
                earlyInFile += row != last[patient] ? 1 : 0;
            }
        }
        return isKept(Math.min(earlyInTime, earlyInFile), expected)
                || (trial.entry().isEmpty()
                        && isKept(falls, patients.repeats() / 2.0)
                        && STOP.matcher(Labels.key(timeName)).matches());
    }

    private static boolean isKept(int breaks, double expected) {
        return expected >= FEWEST_EXPECTED && breaks <= SLIPS * expected;
    }

    /**
     * The first value of a column of visits, if the arms are alike there and part afterwards.
     *
     * @param rows those of the table that are in the trial
     */
    Optional<TableFindings.BaselineRows> baseline(Column visit, int[] rows) {
        Partition visits =
                Partition.of(Arrays.stream(rows).mapToLong(visit::valueKey).toArray());
        if (trial.status().isPresent()
                || visits.count() > MOST_VISITS
                || patients.and(visits).repeats() > SLIPS * patients.repeats()) {
            return Optional.empty();
        }
        int[] order = inOrder(visit, visits, rows);
        if (order.length < 2) {
            return Optional.empty();
        }
        double[] atFirst = new double[rows.length];
        Arrays.setAll(atFirst, i -> visits.partOf(i) == order[0] ? 1 : 0);
        return partAfter(atFirst)
                ? Optional.of(new TableFindings.BaselineRows(
                        visit.name(),
                        visit.text(rows[visits.firstRow(order[0])]),
                        visit.text(rows[visits.firstRow(order[order.length - 1])]),
                        visits.size(order[0])))
                : Optional.empty();
    }

    /** Numbers are in their own order, and labels in that of their mean place among a patient's rows. */
    private int[] inOrder(Column visit, Partition visits, int[] rows) {
        int[] seen = new int[patients.count()];
        double[] places = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            places[i] = visit.labelCount() == 0 ? visit.number(rows[i]) : seen[patients.partOf(i)]++;
        }
        double[] sums = visits.sums(places);
        return IntStream.range(0, sums.length)
                .filter(part -> !visit.isMissing(rows[visits.firstRow(part)]))
                .boxed()
                .sorted(Comparator.comparingDouble(part -> sums[part] / visits.size(part)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private boolean partAfter(double[] atFirst) {
        DoubleBuffer exposure = trial.exposure().orElse(null);
        double[] outcome = new double[atFirst.length];
        Arrays.setAll(outcome, i -> trial.outcome().get(i) / (exposure == null ? 1 : exposure.get(i)));
        double[] total = patients.sums(outcome);
        Arrays.setAll(outcome, i -> outcome[i] * atFirst[i]);
        double[] first = patients.sums(outcome);
        double[] firstRows = patients.sums(atFirst);
        IntPredicate both = patient -> firstRows[patient] == 1 && patients.size(patient) > 1;
        IntToDoubleFunction later = patient -> (total[patient] - first[patient]) / (patients.size(patient) - 1);
        int[] splits = ArmSplit.arms(trial.arms().size()).toArray();
        return Arrays.stream(splits).anyMatch(arm -> {
            double before = welch(arm, both, patient -> first[patient]);
            return before < ALIKE
                    && welch(arm, both, later) > before
                    && welch(arm, both, patient -> later.applyAsDouble(patient) - first[patient])
                            > ArmSplit.limit(CLEAR, splits.length);
        });
    }

    /** The size of Welch's statistic between an arm and the rest, among some patients; NaN if either has too few. */
    private double welch(int arm, IntPredicate among, IntToDoubleFunction value) {
        double difference = 0;
        double variance = 0;
        for (boolean inArm : new boolean[] {false, true}) {
            double[] values = IntStream.range(0, patients.count())
                    .filter(among.and(patient -> (trial.arm().get(patients.firstRow(patient)) == arm) == inArm))
                    .mapToDouble(value)
                    .toArray();
            if (values.length < FEWEST_IN_ARM) {
                return Double.NaN;
            }
            difference = Moments.mean(values) - difference;
            variance += Moments.variance(values) / values.length;
        }
        return difference == 0 ? 0 : Math.abs(difference) / Math.sqrt(variance);
    }
}

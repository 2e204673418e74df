package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for columns, in the model or not, within which patients were allocated in different ratios, such as the studies
 * of a pooled file or the periods of a stepped wedge. Whatever was measured after randomisation may predict the arm too,
 * so a column must also show that it belongs to the design: by its name, by the order of the file, or by fixing the arm
 * within each group.
 */
final class StrataSearch {
    /** A larger trial is judged on a sample. */
    private static final int MOST_UNITS = 100_000;

    private static final int MOST_NAMED = 3;
    private static final int LEAST_REPEATS = 4;

    /** The share of blanks, or of the other arm, that may be slips in the data. */
    private static final double SLIPS = 0.05;

    /** The order of the file means nothing unless chance would give this many changes of value. */
    private static final double FEWEST_CHANGES = 20;

    /** @param numbers the values of a main effect that is a slope; otherwise null */
    @SuppressWarnings("ArrayRecordComponent")
    private record Candidate(String name, Partition strata, double @Nullable [] numbers) {}

    private final Trial trial;

    /** One row for each randomised unit, by its place in the trial and in the table. */
    private final int[] units;

    private final int[] rows;
    private final double[] treated;
    private final ArmShares shares;
    private final List<Candidate> groups = new ArrayList<>();
    private final List<Candidate> mainEffects = new ArrayList<>();
    private final List<TableFindings.Strata> found = new ArrayList<>();

    /** @param trialRows those of the table that are in the trial */
    StrataSearch(Trial trial, int[] trialRows) {
        this.trial = trial;
        units = randomisedUnits(trial);
        rows = Arrays.stream(units).map(unit -> trialRows[unit]).toArray();
        treated = pick(trial.treated());
        shares = new ArmShares(treated, trial.propensity().map(this::pick).orElse(new double[units.length]));
        shares.adjustFor(Partition.of(new long[units.length]), null);
        for (Groups grouping : trial.groups()) {
            groups.add(new Candidate(grouping.name(), part(grouping, units), null));
        }
    }

    private static int[] randomisedUnits(Trial trial) {
        int[] all = IntStream.range(0, trial.size()).toArray();
        int[] units = all;
        for (Groups grouping : trial.groups()) {
            Partition parts = part(grouping, all);
            double[] arms = Arrays.stream(all).mapToDouble(trial.treated()::get).toArray();
            if (parts.count() < units.length && ArmShares.pureShare(parts, arms) > ArmShares.PURE) {
                units = IntStream.range(0, parts.count()).map(parts::firstRow).toArray();
            }
        }
        int oneIn = (units.length + MOST_UNITS - 1) / MOST_UNITS;
        return Arrays.stream(units)
                .filter(unit -> Partition.scramble(unit) % oneIn == 0)
                .toArray();
    }

    private static Partition part(Groups grouping, int[] places) {
        return Partition.of(Arrays.stream(places).mapToLong(grouping::of).toArray());
    }

    /** Tells of a column that is a main effect by itself. */
    void addMainEffect(Column column, boolean categorical) {
        Partition strata = part(column);
        if (hasStrata(strata)) {
            double[] numbers = categorical
                    ? null
                    : Arrays.stream(rows).mapToDouble(column::number).toArray();
            boolean whole = numbers == null || Arrays.stream(numbers).noneMatch(Double::isNaN);
            mainEffects.add(new Candidate(column.name(), strata, whole ? numbers : null));
        }
    }

    /** The uneven strata that the model adjusts for, and then those among the other columns that it still needs. */
    List<TableFindings.Strata> run(List<Column> others) {
        List<Candidate> adjustable = new ArrayList<>(groups);
        adjustable.removeIf(group -> ArmShares.pureShare(group.strata, treated) > ArmShares.PURE);
        mainEffects.stream().filter(this::belongsToDesign).forEach(adjustable::add);
        // Some strata are plainly uneven only once others have been allowed for.
        for (int round = 0; round < 2; round++) {
            List<Candidate> uneven = adjustable.stream()
                    .filter(each -> shares.logEvidence(each.strata) > Math.log(ArmShares.DECISIVE))
                    .toList();
            uneven.forEach(each -> take(each, true));
            adjustable.removeAll(uneven);
        }
        List<Candidate> candidates = others.stream()
                .filter(column -> Arrays.stream(rows).filter(column::isMissing).count() <= SLIPS * rows.length)
                .map(column -> new Candidate(column.name(), part(column), null))
                .filter(each -> hasStrata(each.strata) && belongsToDesign(each))
                .toList();
        for (int named = 0; named < MOST_NAMED; named++) {
            candidates.stream()
                    .max(Comparator.comparingDouble(each -> shares.logEvidence(each.strata)))
                    .filter(each -> shares.logEvidence(each.strata) > Math.log(ArmShares.DECISIVE * candidates.size()))
                    .ifPresent(each -> take(each, false));
        }
        return found;
    }

    private void take(Candidate uneven, boolean adjusted) {
        found.add(new TableFindings.Strata(uneven.name, uneven.strata.count(), adjusted));
        shares.adjustFor(uneven.strata, uneven.numbers);
    }

    private boolean hasStrata(Partition strata) {
        return strata.count() > 1 && strata.count() <= units.length / LEAST_REPEATS && !restatesArm(strata);
    }

    /** Whether most units are in strata that have one arm, but for slips, as with a dose or the treatment received. */
    private boolean restatesArm(Partition strata) {
        double[] inArm = strata.sums(treated);
        double share = Moments.mean(treated);
        double pure = 0;
        for (int k = 0; k < inArm.length; k++) {
            double own = inArm[k] / strata.size(k);
            pure += own <= 2 * SLIPS * share || 1 - own <= 2 * SLIPS * (1 - share) ? strata.size(k) : 0;
        }
        return pure > ArmShares.PURE * units.length;
    }

    private boolean belongsToDesign(Candidate column) {
        return ColumnHint.namesStrata(column.name)
                || (comesInRuns(column.strata) && !isSortedByOutcome())
                || Stream.concat(groups.stream(), mainEffects.stream())
                        .anyMatch(other -> fixArmTogether(column.strata, other.strata));
    }

    /** As a clinic and a period do in a stepped wedge. */
    private boolean fixArmTogether(Partition strata, Partition other) {
        if (!hasStrata(other)) {
            return false;
        }
        Partition cells = strata.and(other);
        return cells.count() <= units.length / LEAST_REPEATS && ArmShares.pureShare(cells, treated) > 1 - SLIPS;
    }

    /** Patients are listed by study, site or date of entry, and seldom by what became of them. */
    private boolean comesInRuns(Partition strata) {
        Steps steps = steps(strata, strata::partOf);
        return steps.expected >= FEWEST_CHANGES && steps.up + steps.down <= steps.expected / 2;
    }

    private boolean isSortedByOutcome() {
        return Stream.concat(Stream.of(trial.outcome()), trial.status().stream())
                .map(this::pick)
                .map(values -> steps(Partition.of(values), unit -> values[unit]))
                .anyMatch(steps ->
                        steps.expected >= FEWEST_CHANGES && Math.min(steps.up, steps.down) < steps.expected / 8);
    }

    /** How often a value rises and falls from one unit to the next, and how often it would change in a random order. */
    private record Steps(int up, int down, double expected) {}

    /** Each arm is followed separately, since a file may be sorted by arm. */
    private Steps steps(Partition values, IntToDoubleFunction value) {
        int up = 0;
        int down = 0;
        int[] previous = {-1, -1};
        int[] size = new int[2];
        int[][] seen = new int[2][values.count()];
        double[] equalPairs = new double[2];
        for (int unit = 0; unit < units.length; unit++) {
            int arm = (int) treated[unit];
            double step = previous[arm] < 0 ? 0 : value.applyAsDouble(unit) - value.applyAsDouble(previous[arm]);
            up += step > 0 ? 1 : 0;
            down += step < 0 ? 1 : 0;
            previous[arm] = unit;
            size[arm]++;
            equalPairs[arm] += seen[arm][values.partOf(unit)]++;
        }
        double expected = 0;
        for (int arm = 0; arm < 2; arm++) {
            expected += size[arm] == 0 ? 0 : size[arm] - 1 - 2 * equalPairs[arm] / size[arm];
        }
        return new Steps(up, down, expected);
    }

    private Partition part(Column column) {
        return Partition.of(Arrays.stream(rows).mapToLong(column::valueKey).toArray());
    }

    private double[] pick(DoubleBuffer column) {
        return Arrays.stream(units).mapToDouble(column::get).toArray();
    }
}

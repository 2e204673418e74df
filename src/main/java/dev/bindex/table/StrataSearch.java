package dev.bindex.table;

import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import dev.bindex.table.TableFindings.Strata.Role;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for columns, in the model or not, within which patients were allocated in different ratios, such as the studies
 * of a pooled file or the periods of a stepped wedge. Whatever was measured after randomisation may predict the arm too,
 * so a column must also show that it belongs to the design: by its name, by the order of the file, or by fixing the arm
 * within each group. One that does not is only suspected.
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

    private static final Pattern FLAG = Pattern.compile("[01](_.*)?|y|n|yes|no|true|false");

    /** @param numbers the values of a main effect that is a slope; otherwise null */
    @SuppressWarnings("ArrayRecordComponent")
    private record Candidate(String name, Partition strata, double @Nullable [] numbers) {}

    private final Trial trial;

    /** One row for each randomised unit, by its place in the trial and in the table. */
    private final int[] units;

    private final int[] rows;
    private final double[] arm;
    private final ArmShares shares;
    private final List<Candidate> groups = new ArrayList<>();
    private final List<Candidate> mainEffects = new ArrayList<>();
    private final List<TableFindings.Strata> found = new ArrayList<>();

    /** @param trialRows those of the table that are in the trial */
    StrataSearch(Trial trial, int[] trialRows) {
        this.trial = trial;
        units = randomisedUnits(trial);
        rows = Arrays.stream(units).map(unit -> trialRows[unit]).toArray();
        arm = pick(trial.arm());
        shares = new ArmShares(
                arm, ArmChances.of(trial).ofRows(units, 0, trial.arms().size()));
        shares.adjustFor(Partition.of(new long[units.length]), null);
        for (Groups grouping : trial.groups()) {
            groups.add(new Candidate(grouping.name(), part(grouping, units), null));
        }
    }

    private static int[] randomisedUnits(Trial trial) {
        int[] all = IntStream.range(0, trial.size()).toArray();
        double[] arms = Arrays.stream(all).mapToDouble(trial.arm()::get).toArray();
        int[] units = ArmShares.randomisedWhole(trial.groups().stream().map(grouping -> part(grouping, all)), arms)
                .map(parts ->
                        IntStream.range(0, parts.count()).map(parts::firstRow).toArray())
                .orElse(all);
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
        adjustable.removeIf(group -> ArmShares.fixArm(group.strata, arm));
        mainEffects.stream().filter(this::belongsToDesign).forEach(adjustable::add);
        // Some strata are plainly uneven only once others have been allowed for.
        for (int round = 0; round < 2; round++) {
            List<Candidate> uneven = adjustable.stream()
                    .filter(each -> shares.logEvidence(each.strata) > Math.log(ArmShares.DECISIVE))
                    .toList();
            uneven.forEach(each -> take(each, Role.ADJUSTED));
            adjustable.removeAll(uneven);
        }
        List<Candidate> design = new ArrayList<>();
        List<Candidate> doubtful = new ArrayList<>();
        for (Column column : others) {
            Candidate candidate = new Candidate(column.name(), part(column), null);
            if (hasStrata(candidate.strata)
                    && Arrays.stream(rows).filter(column::isMissing).count() <= SLIPS * rows.length) {
                if (belongsToDesign(candidate)) {
                    design.add(candidate);
                } else if (!isFlag(column, candidate.strata)
                        && hasBothArms(candidate.strata)
                        && wouldMoveEffect(candidate.strata)) {
                    doubtful.add(candidate);
                }
            }
        }
        for (int named = 0; named < MOST_NAMED; named++) {
            mostUneven(design).ifPresent(each -> take(each, Role.UNUSED));
        }
        mostUneven(doubtful).ifPresent(each -> take(each, Role.SUSPECTED));
        return found;
    }

    private Optional<Candidate> mostUneven(List<Candidate> candidates) {
        return candidates.stream()
                .max(Comparator.comparingDouble(each -> shares.logEvidence(each.strata)))
                .filter(each -> shares.logEvidence(each.strata) > Math.log(ArmShares.DECISIVE * candidates.size()));
    }

    private void take(Candidate uneven, Role role) {
        found.add(new TableFindings.Strata(
                uneven.name, uneven.strata.count(), role, ArmShares.pureShare(uneven.strata, arm) == 0));
        shares.adjustFor(uneven.strata, uneven.numbers);
    }

    /** A yes or no that differs between the arms is nearly always another outcome. */
    private boolean isFlag(Column column, Partition strata) {
        return IntStream.range(0, strata.count())
                .map(part -> rows[strata.firstRow(part)])
                .allMatch(row -> column.isMissing(row)
                        || FLAG.matcher(Labels.key(column.text(row))).matches());
    }

    /** Whether the strata's means would shift the arms' difference by half its sd, without being the outcome itself. */
    private boolean wouldMoveEffect(Partition strata) {
        double[] outcome = pick(trial.status().orElse(trial.outcome()));
        double[] sums = strata.sums(outcome);
        double[] means = new double[outcome.length];
        Arrays.setAll(means, unit -> sums[strata.partOf(unit)] / strata.size(strata.partOf(unit)));
        double variance = Moments.variance(outcome);
        return Moments.variance(means) < variance / 2
                && shares.splits().stream()
                        .map(ArmSplit::centred)
                        .anyMatch(centred -> Math.abs(SmallVectors.dot(centred, means))
                                > Math.sqrt(variance * SmallVectors.dot(centred, centred)) / 2);
    }

    private boolean hasStrata(Partition strata) {
        return strata.count() > 1
                && strata.count() <= units.length / LEAST_REPEATS
                && !ArmShares.areMostlyPure(oneArmShare(strata));
    }

    /** The share of the units in strata that have one arm, but for slips. For a dose, or the treatment received, it is 1. */
    private double oneArmShare(Partition strata) {
        double pure = 0;
        for (int each = 0; each < trial.arms().size(); each++) {
            double one = each;
            double[] others = strata.sums(
                    Arrays.stream(arm).map(own -> own == one ? 0 : 1).toArray());
            double share = SmallVectors.sum(others) / units.length;
            for (int k = 0; k < others.length; k++) {
                pure += others[k] / strata.size(k) <= 2 * SLIPS * share ? strata.size(k) : 0;
            }
        }
        return pure / units.length;
    }

    private boolean belongsToDesign(Candidate column) {
        return ColumnHint.namesStrata(column.name)
                || (listsPatients(column.strata) && !isSortedByOutcome())
                || Stream.concat(groups.stream(), mainEffects.stream())
                        .anyMatch(other -> fixArmTogether(column.strata, other.strata));
    }

    /** As a clinic and a period do in a stepped wedge. */
    private boolean fixArmTogether(Partition strata, Partition other) {
        if (!hasStrata(other)) {
            return false;
        }
        Partition cells = strata.and(other);
        return cells.count() <= units.length / LEAST_REPEATS && ArmShares.pureShare(cells, arm) > 1 - SLIPS;
    }

    /**
     * Whether the file lists its patients by these strata, with the arms mixed in each. That is how studies, sites and
     * dates of entry come. A file that was sorted by something else, or by arm first, has been put in order by an analyst.
     */
    private boolean listsPatients(Partition strata) {
        Steps steps = steps(strata, strata::partOf);
        return steps.expected >= FEWEST_CHANGES
                && steps.changes() <= steps.expected / 2
                && steps.changes() < steps(Partition.of(arm), unit -> arm[unit]).changes() / 2
                && hasBothArms(strata);
    }

    /** A result of the treatment, such as a side effect, often has values that only one arm shows. */
    private boolean hasBothArms(Partition strata) {
        return oneArmShare(strata) <= SLIPS;
    }

    private boolean isSortedByOutcome() {
        return Stream.concat(Stream.of(trial.outcome()), trial.status().stream())
                .map(this::pick)
                .map(values -> steps(Partition.of(values), unit -> values[unit]))
                .anyMatch(steps ->
                        steps.expected >= FEWEST_CHANGES && Math.min(steps.up, steps.down) < steps.expected / 8);
    }

    /** How often a value rises and falls from one unit to the next, and how often it would change in a random order. */
    private record Steps(int up, int down, double expected) {
        int changes() {
            return up + down;
        }
    }

    private Steps steps(Partition values, IntToDoubleFunction value) {
        int up = 0;
        int down = 0;
        for (int unit = 1; unit < units.length; unit++) {
            double step = value.applyAsDouble(unit) - value.applyAsDouble(unit - 1);
            up += step > 0 ? 1 : 0;
            down += step < 0 ? 1 : 0;
        }
        return new Steps(up, down, units.length - 1 - values.pairs() / units.length);
    }

    private Partition part(Column column) {
        return Partition.of(Arrays.stream(rows).mapToLong(column::valueKey).toArray());
    }

    private double[] pick(DoubleBuffer column) {
        return Arrays.stream(units).mapToDouble(column::get).toArray();
    }
}

package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The trial's patients grouped by TBI, or by their recommendation among more than two arms, with what was predicted and what was observed. */
record GroupTable(List<GroupRow> rows, String note) {
    /** A smaller cell would give away single patients' outcomes. */
    static final int LEAST_SHOWN = 5;

    private static final int MOST_AVERAGED = 1000;

    record Cell(String value, String detail) {
        static Cell ofShare(long part, int whole) {
            return new Cell(
                    Numbers.percent((double) part / whole), Numbers.count(part) + " of " + Numbers.count(whole));
        }
    }

    /** {@code range} is that of TBI, or empty. There is an effect for each comparison. */
    record GroupRow(
            String range, String recommended, String patients, String share, List<Cell> effects, List<Cell> observed) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Members(String range, int recommended, int[] rows) {}

    static GroupTable of(Analysis analysis, List<PatientScores> comparisons) {
        Wording wording = analysis.wording();
        PatientScores patients = comparisons.get(0);
        Trial trial = patients.trial();
        List<Members> groups = wording.several()
                ? wording.columns()
                        .mapToObj(arm -> new Members("", arm, patients.recommended(arm)))
                        .filter(group -> group.rows.length > 0)
                        .toList()
                : byTbi(patients.tbi());
        return new GroupTable(
                groups.stream()
                        .map(group -> new GroupRow(
                                group.range,
                                wording.names().get(group.recommended),
                                Numbers.count(group.rows.length),
                                Display.percent(group.rows.length, trial.size()),
                                comparisons.stream()
                                        .map(each -> predicted(wording, each, group.rows))
                                        .toList(),
                                wording.columns()
                                        .mapToObj(arm -> observed(wording, trial, group.rows, arm))
                                        .toList()))
                        .toList(),
                note(analysis, groups.stream().anyMatch(group -> group.rows.length > MOST_AVERAGED)));
    }

    private static List<Members> byTbi(double[] tbi) {
        return TbiBands.of(tbi).stream()
                .map(band -> {
                    int[] rows = IntStream.range(0, tbi.length)
                            .filter(row -> band.holds(tbi[row]))
                            .toArray();
                    return new Members(band.range(), Scores.recommendsTreatment(tbi[rows[0]]) ? 1 : 0, rows);
                })
                .toList();
    }

    private static Cell predicted(Wording wording, PatientScores patients, int[] members) {
        double[] contrast = patients.contrast();
        double mean = Arrays.stream(members).mapToDouble(row -> contrast[row]).sum() / members.length;
        Ranking draws = Ranking.of(patients.averageByDraw(PatientScores.spread(members, contrast, MOST_AVERAGED)));
        double lower = draws.quantile(0.025);
        double upper = draws.quantile(0.975);
        return new Cell(wording.shown(mean, upper - lower), wording.interval(lower, upper));
    }

    /** The unadjusted outcome of those members who are in one arm. */
    static Cell observed(Wording wording, Trial trial, int[] members, int arm) {
        int[] rows = inArm(trial, members, arm);
        return GroupWords.people(trial, rows) < LEAST_SHOWN
                ? new Cell("–", Labels.count(rows.length, "patient"))
                : wording.view().observe(trial, rows);
    }

    static int[] inArm(Trial trial, int[] members, int arm) {
        DoubleBuffer armOf = trial.arm();
        return Arrays.stream(members).filter(row -> armOf.get(row) == arm).toArray();
    }

    private static String note(Analysis analysis, boolean sampled) {
        return "Observed is the " + analysis.wording().observed()
                + ", with no adjustment; it is not shown for fewer than " + LEAST_SHOWN
                + (GroupWords.any(analysis) ? " patients, or groups that may be patients" : " patients")
                + ". The predicted effect is the average over the group"
                + (sampled ? " (its interval uses at most " + Numbers.count(MOST_AVERAGED) + " of them)" : "")
                + (analysis.wording().several() ? "." : ". A TBI on a boundary belongs to the lower group.")
                + (analysis.model().scaling().propensityVaries()
                        ? " The chance of treatment differed between patients, so the arms' observed outcomes may not be comparable."
                        : "");
    }
}

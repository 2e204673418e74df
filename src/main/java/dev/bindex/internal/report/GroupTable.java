package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The trial's patients grouped by TBI, with what was predicted and what was observed. */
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

    record GroupRow(
            String range, String recommended, String patients, String share, Cell effect, Cell treated, Cell control) {}

    static GroupTable of(Analysis analysis, PatientScores patients) {
        Wording wording = analysis.wording();
        double[] tbi = patients.tbi();
        List<GroupRow> rows = new ArrayList<>();
        boolean sampled = false;
        for (TbiBands.Band band : TbiBands.of(tbi)) {
            int[] members = IntStream.range(0, tbi.length)
                    .filter(row -> band.holds(tbi[row]))
                    .toArray();
            sampled |= members.length > MOST_AVERAGED;
            rows.add(new GroupRow(
                    band.range(),
                    Scores.recommendsTreatment(tbi[members[0]]) ? wording.treated() : wording.control(),
                    Numbers.count(members.length),
                    Display.percent(members.length, tbi.length),
                    predicted(wording, patients, members),
                    observed(wording, patients.trial(), members, 1),
                    observed(wording, patients.trial(), members, 0)));
        }
        return new GroupTable(rows, note(analysis, sampled));
    }

    private static Cell predicted(Wording wording, PatientScores patients, int[] members) {
        double[] contrast = patients.contrast();
        double mean = Arrays.stream(members).mapToDouble(row -> contrast[row]).sum() / members.length;
        Ranking draws = Ranking.of(patients.averageByDraw(PatientScores.spread(members, contrast, MOST_AVERAGED)));
        double lower = draws.quantile(0.025);
        double upper = draws.quantile(0.975);
        return new Cell(wording.shown(mean, upper - lower), wording.interval(lower, upper));
    }

    /** The unadjusted outcome of those members who are in one arm, 1 being the treated. */
    static Cell observed(Wording wording, Trial trial, int[] members, int arm) {
        int[] rows = inArm(trial, members, arm);
        return GroupWords.people(trial, rows) < LEAST_SHOWN
                ? new Cell("–", Labels.count(rows.length, "patient"))
                : wording.view().observe(trial, rows);
    }

    static int[] inArm(Trial trial, int[] members, int arm) {
        DoubleBuffer treated = trial.treated();
        return Arrays.stream(members).filter(row -> treated.get(row) == arm).toArray();
    }

    private static String note(Analysis analysis, boolean sampled) {
        return "Observed is the " + analysis.wording().observed()
                + ", with no adjustment; it is not shown for fewer than " + LEAST_SHOWN
                + (GroupWords.any(analysis) ? " patients, or groups that may be patients" : " patients")
                + ". The predicted effect is the average over the group"
                + (sampled ? " (its interval uses at most " + Numbers.count(MOST_AVERAGED) + " of them)" : "")
                + ". A TBI on a boundary belongs to the lower group."
                + (analysis.model().scaling().propensityVaries()
                        ? " The chance of treatment differed between patients, so the arms' observed outcomes may not be comparable."
                        : "");
    }
}

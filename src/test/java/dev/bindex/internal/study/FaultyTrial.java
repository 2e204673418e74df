package dev.bindex.internal.study;

import dev.bindex.Check;
import dev.bindex.Summary;
import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/**
 * Faults in a trial's data or design, each with a file of its name among the model cases, and a generator of trials like
 * it. The generators name their telling columns differently, so that no name gives the fault away.
 */
public enum FaultyTrial {
    DISPERSION_BY_ARM("average_effect", "too narrow|further apart", 1000),
    RARE_BIG_COSTS("average_effect", "further apart.* difference in means", 1500),
    ONE_ARM_LOSES("missing_outcomes", "on 'drug', and 0 of", 1200),
    BLANK_IF_CENSORED("missing_outcomes", "exactly the censored", 800),
    STEPPED_WEDGE("allocation", "'(period|when)'(, 'clinic')?, which the model leaves out", 1200),
    POOLED_RATIOS("allocation", "'(STUDYID|source)', which the model leaves out", 1200),
    START_STOP("independent_rows", "pieces of one follow-up", 500),
    BASELINE_ROWS("independent_rows", "300 of the 600 rows seem to be from before treatment", 300),
    MEDIATOR("allocation", "'(crp_week4|level)'.* measured after randomisation", 800),
    ARM_COPY("allocation", "'(dose_mg|amount)', which seems to be the arm", 600);

    /** The check that should fail. */
    public final String check;

    /** What its warning should say. */
    public final Pattern words;

    private final int patients;

    FaultyTrial(String check, String words, int patients) {
        this.check = check;
        this.words = Pattern.compile(words);
        this.patients = patients;
    }

    Columns columns() {
        Columns usual = Columns.of("y", "arm").index("age", "marker", "sex");
        return switch (this) {
            case DISPERSION_BY_ARM -> usual.family(Family.NEGATIVE_BINOMIAL);
            case RARE_BIG_COSTS -> usual.family(Family.STUDENT);
            case BLANK_IF_CENSORED, START_STOP -> usual.status("status");
            case STEPPED_WEDGE -> usual.group("unit");
            case BASELINE_ROWS -> usual.group("id");
            case MEDIATOR -> usual.index("age", "marker", "level");
            case ARM_COPY -> usual.index("age", "marker", "amount");
            case ONE_ARM_LOSES, POOLED_RATIOS -> usual;
        };
    }

    Table simulate(long seed) {
        MadeTable table = new MadeTable(this, seed);
        double[] clinics = IntStream.range(0, 12)
                .mapToDouble(clinic -> 0.3 * table.noise())
                .toArray();
        for (int i = 0; i < patients; i++) {
            table.nextPatient();
            addPatient(table, i, clinics);
        }
        return table.build();
    }

    private void addPatient(MadeTable table, int i, double[] clinics) {
        int study = i / 400;
        boolean treated =
                table.chance(this == DISPERSION_BY_ARM ? 0.2 : this == POOLED_RATIOS ? 0.5 + 0.15 * study : 0.5);
        int arm = treated ? 1 : 0;
        double risk = 0.4 * table.marker;
        double score = risk + table.noise();
        double time = 20 * table.random.nextExponential() / Math.exp(risk - 0.5 * arm);
        double end = table.random.nextDouble(10, 30);
        switch (this) {
            case DISPERSION_BY_ARM -> {
                double shape = treated ? 0.35 : 5;
                double mean = AhrensDieterMarsagliaTsangGammaSampler.of(table.random::nextLong, shape, 4 / shape)
                        .sample();
                table.row(treated)
                        .put("y", Families.of(Family.POISSON).simulate(Math.max(1e-9, mean), table.random::nextLong));
            }
            case RARE_BIG_COSTS -> {
                double admission = table.chance(treated ? 0.04 : 0.16) ? 8000 * Math.exp(0.4 * table.noise()) : 0;
                table.row(treated).put("y", 1500 + 300 * arm + 300 * score + admission);
            }
            case ONE_ARM_LOSES -> table.row(treated).put("y", treated && score > 0.3 && table.chance(0.5) ? "" : score);
            case BLANK_IF_CENSORED ->
                table.row(treated).put("y", time < end ? time : "").put("status", time < end ? 1 : 0);
            case STEPPED_WEDGE -> {
                int clinic = i / 100;
                int period = i / 20 % 5;
                table.row(period > clinic % 4)
                        .put("unit", clinic)
                        .put("when", period)
                        .put("y", score + clinics[clinic] - 0.25 * period);
            }
            case POOLED_RATIOS -> {
                table.row(treated)
                        .put("source", "T" + study)
                        .put("y", table.chance(1 / (1 + Math.exp(0.8 * study - risk))) ? 1 : 0);
            }
            case START_STOP -> {
                for (double start = 0; start < Math.min(time, end); start += 6) {
                    double stop = Math.min(start + 6, Math.min(time, end));
                    table.row(treated).put("y", stop).put("status", stop == time ? 1 : 0);
                }
            }
            case BASELINE_ROWS -> {
                for (int week : new int[] {0, 12}) {
                    table.row(treated)
                            .put("time", week)
                            .put("y", 30 + 4 * score + 3 * table.noise() - week / 3.0 * arm);
                }
            }
            case MEDIATOR -> {
                double level = Math.rint(100 * (table.noise() - arm)) / 100;
                table.row(treated).put("level", level).put("y", score + 0.6 * level);
            }
            case ARM_COPY -> table.row(treated).put("amount", 50 * arm).put("y", score - 0.5 * arm);
        }
    }

    /** Whether the first warning of a failed check is this fault's, in the right words. */
    public boolean leads(Summary summary) {
        List<Check> failed =
                summary.checks().stream().filter(each -> !each.passed()).toList();
        return summary.warnings().stream()
                .flatMap(
                        warning -> failed.stream().filter(each -> each.message().equals(warning)))
                .findFirst()
                .filter(first -> first.name().equals(check)
                        && words.matcher(first.message()).find())
                .isPresent();
    }
}

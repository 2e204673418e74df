package dev.bindex.internal.study;

import dev.bindex.Model;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Trials that the plain model gets wrong for their design. In each, no covariate changes the effect. */
enum LaidOutTrial {
    /** Discharge, with a death that competes, and hazards of the subdistribution that are proportional. */
    COMPETING(-0.4, 1000),

    /** The drug doubles the hazard of death and leaves that of discharge alone, so the subdistribution's cross. */
    CROSSING_INCIDENCES(Double.NaN, 1000),

    /** A row for each half year. */
    START_STOP(-0.5, 500),

    /** Age is the time, and patients join at all ages. */
    DELAYED_ENTRY(-0.5, 800),

    /** One type's events come early, and the other's late. */
    STRATA(-0.6, 1200),

    /** Three studies, of which the one with the sickest patients treated the most. */
    POOLED_RATIOS(0, 1200),

    /** Six trials' effects follow their mean ages, though within a trial age does nothing. */
    ECOLOGICAL(-0.2, 1500),

    /** Twelve sites differ in their effects, and in their numbers of beds. */
    SITE_EFFECTS(-0.3, 1200),

    /** The same with a binary outcome and forty sites of unequal sizes. */
    MANY_SITES(-0.3, 1600);

    private static final double EFFECT_SD = 0.6;
    private static final int LAST_DAY = 28;

    /** The true average effect; NaN if there is no one hazard ratio. */
    final double effect;

    private final int patients;

    LaidOutTrial(double effect, int patients) {
        this.effect = effect;
        this.patients = patients;
    }

    /** The true difference in the risk of discharge by the last day, where the incidences cross. */
    static double crossingDifference() {
        return 0.1 / 0.18 * -Math.expm1(-0.18 * LAST_DAY) - 0.1 / 0.14 * -Math.expm1(-0.14 * LAST_DAY);
    }

    /** A status with three values is refused until they have roles. */
    boolean fitsPlainly() {
        return this != COMPETING && this != CROSSING_INCIDENCES;
    }

    Columns plain() {
        Columns columns = Columns.of("y", "arm").index("age", "marker", "sex");
        return switch (this) {
            case COMPETING, CROSSING_INCIDENCES, START_STOP -> columns.status("status");
            case DELAYED_ENTRY -> columns.status("status").index("marker", "sex");
            case STRATA -> columns.status("status").index("age", "marker", "type");
            case POOLED_RATIOS -> columns;
            case ECOLOGICAL -> columns.index("years", "marker", "sex").group("site");
            case SITE_EFFECTS, MANY_SITES ->
                columns.index("age", "marker", "beds").group("site");
        };
    }

    Columns mended() {
        return switch (this) {
            case COMPETING, CROSSING_INCIDENCES -> plain().event("1").competing("2");
            case START_STOP, DELAYED_ENTRY -> plain().entry("start");
            case STRATA -> plain().strata("type");
            case POOLED_RATIOS -> plain().strata("study");
            case ECOLOGICAL, SITE_EFFECTS, MANY_SITES -> plain().effectBy("site");
        };
    }

    Model model(Model plain) {
        return this == CROSSING_INCIDENCES ? plain.horizon(LAST_DAY) : plain;
    }

    Table simulate(long seed) {
        MadeTable table = new MadeTable(this, seed);
        int sites = this == ECOLOGICAL ? 6 : this == SITE_EFFECTS ? 12 : 40;
        double[][] ofSite = Stream.generate(
                        () -> DoubleStream.generate(table::noise).limit(3).toArray())
                .limit(sites)
                .toArray(double[][]::new);
        for (int i = 0; i < patients; i++) {
            table.nextPatient();
            switch (this) {
                case COMPETING, CROSSING_INCIDENCES -> addDischarge(table);
                case START_STOP, DELAYED_ENTRY, STRATA -> addTime(table);
                case POOLED_RATIOS -> {
                    int study = 3 * i / patients;
                    table.row(table.chance(0.25 + 0.25 * study))
                            .put("study", "S" + study)
                            .put("y", binary(table, study - 1.5 + 0.4 * table.marker));
                }
                case ECOLOGICAL, SITE_EFFECTS, MANY_SITES -> {
                    int site = (int) (sites * Math.pow((double) i / patients, this == MANY_SITES ? 2 : 1));
                    addAtSite(table, site, ofSite[site]);
                }
            }
        }
        return table.build();
    }

    private void addDischarge(MadeTable table) {
        boolean treated = table.chance(0.5);
        double time;
        boolean discharged;
        if (this == COMPETING) {
            double reached =
                    -Math.expm1(-table.random.nextExponential() / Math.exp((treated ? effect : 0) + 0.4 * table.marker))
                            / 0.65;
            discharged = reached < 1;
            time = 7 * (discharged ? -Math.log1p(-reached) : table.random.nextExponential());
        } else {
            double rate = treated ? 0.18 : 0.14;
            discharged = table.chance(0.1 / rate);
            time = table.random.nextExponential() / rate;
        }
        double end = this == COMPETING ? table.random.nextDouble(2, treated ? LAST_DAY : 2 * LAST_DAY) : LAST_DAY;
        table.row(treated).put("y", Math.min(time, end)).put("status", time > end ? 0 : discharged ? 1 : 2);
    }

    private void addTime(MadeTable table) {
        boolean treated = table.chance(0.5);
        double hazard = table.random.nextExponential() / Math.exp((treated ? effect : 0) + 0.3 * table.marker);
        if (this == START_STOP) {
            double time = 25 * hazard;
            double end = Math.min(time, table.random.nextDouble(12, 36));
            for (int start = 0; start < end; start += 6) {
                table.row(treated)
                        .put("start", start)
                        .put("y", Math.min(end, start + 6))
                        .put("status", time <= Math.min(end, start + 6) ? 1 : 0);
            }
        } else if (this == DELAYED_ENTRY) {
            double entry = Math.max(30, Math.rint(60 + 11 * table.noise()));
            double age = 62 * Math.pow(Math.pow(entry / 62, 5) + hazard, 0.2);
            double end = entry + table.random.nextDouble(4, 12);
            table.row(treated).put("start", entry).put("y", Math.min(age, end)).put("status", age <= end ? 1 : 0);
        } else {
            boolean early = table.chance(0.5);
            double time = 22 * Math.pow(hazard, early ? 2 : 1 / 3.0);
            double end = table.random.nextDouble(20, 45);
            table.row(treated)
                    .put("type", early ? "A" : "B")
                    .put("y", Math.min(time, end))
                    .put("status", time <= end ? 1 : 0);
        }
    }

    private void addAtSite(MadeTable table, int site, double[] own) {
        boolean treated = table.chance(0.5);
        double predictor = 0.5 * own[0]
                + 0.4 * table.marker
                + (treated
                        ? effect + (this == ECOLOGICAL ? 0.3 * (site - 2.5) + 0.1 * own[1] : EFFECT_SD * own[1])
                        : 0);
        table.row(treated)
                .put("site", "S" + site)
                .put("beds", Math.rint(300 + 80 * own[2]))
                .put("years", Math.rint(45 + 6 * site + 5 * table.noise()))
                .put("y", this == MANY_SITES ? binary(table, predictor) : predictor + table.noise());
    }

    private static int binary(MadeTable table, double logOdds) {
        return table.chance(1 / (1 + Math.exp(-logOdds))) ? 1 : 0;
    }
}

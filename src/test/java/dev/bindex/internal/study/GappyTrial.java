package dev.bindex.internal.study;

import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.SplittableRandom;

/** Trials whose marker is blank for reasons that go with the effect. Age is in sds from 60, in every formula here. */
enum GappyTrial {
    /** The effect is half the marker, which is blank below -0.6. */
    BLANK_WHEN_LOW,
    /** The same, but the marker is blank for 70% of the patients. */
    MOSTLY_BLANK,
    /** The effect is 0.3 wherever the marker was measured, and otherwise -0.5 plus 0.6 times age. */
    OWN_SLOPE,
    /** The effect is half the marker, and 0.4 more for men. A quarter lack their sex, and have an effect 1.5 lower. */
    BLANK_LABEL,
    /** The effect is 0.3 for everyone, and the marker and sex are each blank at random for a fifth. */
    CONSTANT;

    static final Columns COLUMNS =
            Columns.of("y", "arm").index("age", "marker", "sex").keepIncomplete(true);

    /** For a woman who lacks nothing. */
    double measuredEffect(double marker) {
        return this == OWN_SLOPE || this == CONSTANT ? 0.3 : marker / 2;
    }

    static Columns columns(Family family) {
        return family == Family.SURVIVAL ? COLUMNS.status("event") : COLUMNS.family(family);
    }

    /** It has a column of sites too, which does nothing. */
    Table simulate(Family family, int size, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] y = new double[size];
        double[] event = new double[size];
        double[] arm = new double[size];
        double[] years = new double[size];
        double[] markers = new double[size];
        String[] sex = new String[size];
        String[] site = new String[size];
        for (int i = 0; i < size; i++) {
            double age = random.nextGaussian();
            double marker = random.nextGaussian();
            boolean male = random.nextBoolean();
            boolean noMarker =
                    switch (this) {
                        case BLANK_WHEN_LOW, OWN_SLOPE -> marker < -0.6;
                        case MOSTLY_BLANK -> marker < 0.52;
                        case BLANK_LABEL -> false;
                        case CONSTANT -> random.nextDouble() < 0.2;
                    };
            boolean noSex = random.nextDouble() < (this == BLANK_LABEL ? 0.25 : this == CONSTANT ? 0.2 : 0);
            double effect = this == OWN_SLOPE && noMarker ? -0.5 + 0.6 * age : measuredEffect(marker);
            effect += this == BLANK_LABEL ? (male ? 0.4 : 0) - (noSex ? 1.5 : 0) : 0;
            arm[i] = random.nextInt(2);
            y[i] = outcome(family, 0.3 * age + 0.5 * marker + (arm[i] - 0.5) * effect, random);
            event[i] = y[i] < 2 ? 1 : 0;
            y[i] = family == Family.SURVIVAL ? Math.min(2, y[i]) : y[i];
            years[i] = 60 + 10 * age;
            markers[i] = noMarker ? Double.NaN : marker;
            sex[i] = noSex ? "" : male ? "M" : "F";
            site[i] = "s" + i % 15;
        }
        return Table.builder()
                .numbers("y", y)
                .numbers("event", event)
                .numbers("arm", arm)
                .numbers("age", years)
                .numbers("marker", markers)
                .text("sex", sex)
                .text("site", site)
                .build();
    }

    private static double outcome(Family family, double predictor, SplittableRandom random) {
        double uniform = random.nextDouble();
        double latent = predictor + Math.log(uniform / (1 - uniform));
        return switch (family) {
            case GAUSSIAN, STUDENT -> predictor + random.nextGaussian();
            case BINOMIAL -> latent > 0 ? 1 : 0;
            case ORDINAL -> Math.max(1, Math.min(5, Math.rint(latent + 3)));
            case SURVIVAL -> -Math.log(uniform) / Math.exp(predictor);
            case POISSON, NEGATIVE_BINOMIAL -> {
                int count = 0;
                for (double time = random.nextExponential();
                        time < Math.exp(predictor);
                        time += random.nextExponential()) {
                    count++;
                }
                yield count;
            }
        };
    }
}

package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import java.util.List;

/**
 * Trials that the model suits, in any family. Each loses about a tenth of its outcomes at random, and has unused columns
 * that follow from the arm: a copy, the dose, a side effect, another outcome and the treatment received.
 */
enum SoundTrial {
    PLAIN(600, 1),
    SMALL(70, 1),
    SMALL_ARM(1000, 1),
    /** The chance of treatment follows the marker, and is given. Counts have an exposure. */
    PROPENSITY(600, 1),
    /** A strong prognosis, and a large effect that varies with it. */
    STRONG(600, 1),
    /** Fitted with the flexible model. */
    CURVED(400, 1),
    /** Patients who leave lose all their later visits. */
    VISITS(120, 4),
    /** Of unequal sizes, randomised whole, and each with a rate of loss of its own. */
    CLUSTERS(20, 30),
    SITES(30, 20),
    CROSSOVER(150, 2);

    private final int units;
    private final int size;

    SoundTrial(int units, int size) {
        this.units = units;
        this.size = size;
    }

    EncodedTrial simulate(Family family, long seed) {
        MadeTable table =
                new MadeTable(this, 100 * seed + List.of(Family.values()).indexOf(family));
        boolean exposed = this == PROPENSITY && Families.of(family).kind() == OutcomeKind.COUNT;
        for (int unit = 0; unit < units; unit++) {
            double intercept = size == 1 ? 0 : 0.6 * table.noise();
            double loss = this == CLUSTERS ? table.random.nextDouble(0.2) : this == VISITS ? 0.04 : 0.1;
            int rows = this == CLUSTERS ? table.random.nextInt(10, 51) : size;
            boolean lost = false;
            for (int k = 0; k < rows; k++) {
                if (k == 0 || this == CLUSTERS || this == SITES) {
                    table.nextPatient();
                }
                double propensity =
                        this == PROPENSITY ? 0.5 + 0.3 * Math.tanh(table.marker) : this == SMALL_ARM ? 0.1 : 0.5;
                boolean treated = (size == 1 || this == SITES)
                        ? table.chance(propensity)
                        : (unit + (this == CROSSOVER ? k : 0)) % 2 == 0;
                double exposure = exposed ? table.random.nextDouble(0.2, 2) : 1;
                double mean = exposure * Families.of(family).link().mean(intercept + predictor(table.marker, treated));
                double outcome = Families.of(family).simulate(mean, table.random::nextLong);
                double end = family == Family.SURVIVAL ? table.random.nextDouble(0.5, 3) : Double.POSITIVE_INFINITY;
                lost = table.chance(loss) || (lost && this == VISITS);
                table.row(treated).put("y", lost ? "" : Math.min(outcome, end)).put("status", outcome < end ? 1 : 0);
                table.put("unit", unit).put("visit", k).put("p", propensity).put("years", exposure);
                addConsequences(table, treated);
            }
        }
        Columns columns = Columns.of("y", "arm").family(family).index("age", "marker", "sex");
        columns = family == Family.SURVIVAL ? columns.status("status") : columns;
        columns = this == PROPENSITY ? columns.propensity("p") : columns;
        columns = exposed ? columns.exposure("years") : columns;
        return (size > 1 ? columns.group("unit") : columns).encode(table.build());
    }

    private double predictor(double marker, boolean treated) {
        double arm = treated ? 0.5 : -0.5;
        return switch (this) {
            case STRONG -> marker + arm * (0.5 * marker - 1);
            case CURVED -> Math.sin(2 * marker) - 0.4 * arm;
            default -> 0.4 * marker - 0.4 * arm;
        };
    }

    private static void addConsequences(MadeTable table, boolean treated) {
        table.put("code", treated ? "A" : "B")
                .put("dose", treated ? 10 * table.random.nextInt(1, 4) : 0)
                .put("nausea", table.chance(treated ? 0.4 : 0.1) ? "yes" : "no")
                .put("composite", table.chance(treated ? 0.2 : 0.5) ? 1 : 0)
                .put("received", table.chance(treated ? 0.9 : 0.05) ? "drug" : "none");
    }
}

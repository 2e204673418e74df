package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import java.util.SplittableRandom;

/**
 * Simulated trials whose rows come in groups. The effect is constant unless the name says that it varies. The first
 * covariate is rounded, as an age is.
 */
enum GroupedKind {
    REPEATED_VISITS(100, 6, Arms.BY_GROUP, 2, 1),
    REPEATED_VISITS_VARYING(100, 6, Arms.BY_GROUP, 2, 1),
    /** Two rows say little about each intercept, and the effect is large. */
    TWO_EYES(300, 2, Arms.BY_GROUP, 1, 1.5),
    CROSSOVER(60, 2, Arms.IN_TURN, 2, 1.5),
    CLUSTERS(20, 30, Arms.BY_GROUP, 0, 0.5),
    CLUSTERS_VARYING(20, 30, Arms.BY_GROUP, 0, 0.5),
    /** The first covariate belongs to the cluster, and each cluster has a slope of its own on the second. */
    UNEVEN_CLUSTERS(20, 30, Arms.BY_GROUP, 1, 0.5),
    SMALL_SITES(100, 6, Arms.BY_ROW, 0, 0.5),
    LARGE_SITES(5, 120, Arms.BY_ROW, 0, 0.5),
    LARGE_SITES_VARYING(5, 120, Arms.BY_ROW, 0, 0.5);

    /** What the fit is told of the groups. */
    enum Use {
        GROUPED,
        /** The identifier is in the table, but not in the model. */
        IGNORED,
        ABSENT
    }

    private enum Arms {
        BY_GROUP,
        BY_ROW,
        IN_TURN
    }

    private final int groups;
    private final int size;
    private final Arms arms;
    private final int groupCovariates;
    private final double sd;

    GroupedKind(int groups, int size, Arms arms, int groupCovariates, double sd) {
        this.groups = groups;
        this.size = size;
        this.arms = arms;
        this.groupCovariates = groupCovariates;
        this.sd = sd;
    }

    EncodedTrial simulate(Family family, Use use, long seed) {
        SplittableRandom random = new SplittableRandom(
                1_000_003 * seed + 101L * name().hashCode() + family.name().hashCode());
        int rows = groups * size;
        double[][] x = new double[2][rows];
        double[] y = new double[rows];
        double[] arm = new double[rows];
        double[] status = new double[rows];
        double[] group = new double[rows];
        for (int g = 0; g < groups; g++) {
            double intercept = sd * random.nextGaussian();
            double slope = this == UNEVEN_CLUSTERS ? 0.4 * random.nextGaussian() : 0;
            for (int k = 0, i = g * size; k < size; k++, i++) {
                group[i] = g;
                x[0][i] = k > 0 && groupCovariates > 0 ? x[0][i - 1] : Math.rint(10 * random.nextGaussian()) / 10;
                x[1][i] = k > 0 && groupCovariates > 1 ? x[1][i - 1] : random.nextGaussian();
                arm[i] = arms == Arms.BY_ROW ? random.nextInt(2) : (g + (arms == Arms.IN_TURN ? k : 0)) % 2;
                double predictor = intercept + 0.4 * x[0][i] + slope * x[1][i] + (arm[i] - 0.5) * contrast(x[0][i]);
                y[i] = Families.of(family).simulate(Families.of(family).link().mean(predictor), random::nextLong);
                status[i] = y[i] < 2 ? 1 : 0;
                y[i] = family == Family.SURVIVAL ? Math.min(2, y[i]) : y[i];
            }
        }
        String name = groups > 20 && arms != Arms.BY_ROW ? "patient" : "site";
        Table.Builder table = Table.builder()
                .numbers("y", y)
                .numbers("a", arm)
                .numbers("x1", x[0])
                .numbers("x2", x[1])
                .numbers("status", status);
        Columns columns = Columns.of("y", "a").family(family).index("x1", "x2");
        columns = family == Family.SURVIVAL ? columns.status("status") : columns;
        return (use == Use.GROUPED ? columns.group(name) : columns)
                .encode((use == Use.ABSENT ? table : table.numbers(name, group)).build());
    }

    private double contrast(double x) {
        return (this == TWO_EYES ? -1 : -0.3)
                + (name().endsWith("VARYING") ? (groupCovariates > 0 ? 0.8 : 0.4) * x : 0);
    }
}

package dev.bindex.internal.study;

import dev.bindex.internal.family.Link;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * An invented trial with the shape of the application in Park et al.: seven binary index covariates (two of them from
 * one three-level column), site effects, and a contrast that is U-shaped in the index. No patient in it is real.
 */
public final class DemoTrial {
    public static final int PATIENTS = 2287;

    /** The demo's seed, chosen for a trial in which the direction comes out clearly; not every seed's does. */
    public static final long SEED = 3;

    private static final List<String> OXYGEN = List.of("none", "mask", "high flow");
    private static final double[] OXYGEN_SHARE = {0.25, 0.55, 0.20};
    private static final double[] OXYGEN_INDEX = {0, 0.68, 0.47};
    private static final double[] OXYGEN_RISK = {0, 0.4, 1.0};

    /** The index coefficients, here and for oxygen, are the posterior means in the paper's table. */
    private static final List<Trait> TRAITS = List.of(
            new Trait("age_67_or_over", 0.36, -0.13, 0.6),
            new Trait("blood_type_a_or_ab", 0.40, -0.31, 0.1),
            new Trait("cardiovascular_disease", 0.42, -0.24, 0.3),
            new Trait("diabetes", 0.34, -0.26, 0.25),
            new Trait("pulmonary_disease", 0.12, 0.05, 0.2));

    private static final double[] SITE_SHARE = {0.30, 0.18, 0.15, 0.12, 0.10, 0.07, 0.05, 0.03};
    private static final double[] SITE_RISK = {0, -0.4, 0.3, -0.2, 0.5, 0.1, -0.6, 0.4};
    private static final double INTERCEPT = -1.9;

    /** The log odds ratio is least at this index, and rises to either side. */
    private static final double BEST_INDEX = 0;

    private static final double BEST_CONTRAST = -1.2;
    private static final double CURVATURE = 4.5;

    private record Trait(String name, double share, double index, double risk) {}

    public static final String FILE_NAME = "demo-trial.csv";
    public static final String NOTICE =
            "This trial is simulated: no patient in it is real, and it is no medical evidence.";

    private DemoTrial() {}

    public static boolean isFile(String path) {
        return path.endsWith(FILE_NAME);
    }

    /** The roles of the columns of {@link #table}. */
    public static Columns columns() {
        String[] index = new String[TRAITS.size() + 1];
        Arrays.setAll(index, j -> j == 0 ? "oxygen" : TRAITS.get(j - 1).name());
        String[] main = Arrays.copyOf(index, index.length + 1);
        main[index.length] = "site";
        return Columns.of("ventilated_or_died", "arm")
                .treated("plasma")
                .index(index)
                .main(main)
                .reference("oxygen", OXYGEN.get(0));
    }

    public static Table table(long seed) {
        UniformRandomProvider random = Streams.random(seed);
        double[] patient = new double[PATIENTS];
        String[] site = new String[PATIENTS];
        String[] arm = new String[PATIENTS];
        String[] oxygen = new String[PATIENTS];
        String[][] traits = new String[TRAITS.size()][PATIENTS];
        String[] outcome = new String[PATIENTS];
        for (int i = 0; i < PATIENTS; i++) {
            int place = pick(SITE_SHARE, random);
            int support = pick(OXYGEN_SHARE, random);
            double index = OXYGEN_INDEX[support];
            double risk = INTERCEPT + SITE_RISK[place] + OXYGEN_RISK[support];
            for (int j = 0; j < traits.length; j++) {
                Trait trait = TRAITS.get(j);
                boolean present = random.nextDouble() < trait.share();
                traits[j][i] = yesOrNo(present);
                index += present ? trait.index() : 0;
                risk += present ? trait.risk() : 0;
            }
            boolean treated = random.nextBoolean();
            double contrast = BEST_CONTRAST + CURVATURE * (index - BEST_INDEX) * (index - BEST_INDEX);
            patient[i] = i + 1;
            site[i] = String.valueOf((char) ('A' + place));
            arm[i] = treated ? "plasma" : "control";
            oxygen[i] = OXYGEN.get(support);
            double chance = Link.LOGIT.mean(risk + (treated ? 0.5 : -0.5) * contrast);
            outcome[i] = yesOrNo(random.nextDouble() < chance);
        }
        Table.Builder table = Table.builder()
                .numbers("patient", patient)
                .text("site", site)
                .text("arm", arm)
                .text("oxygen", oxygen);
        for (int j = 0; j < traits.length; j++) {
            table.text(TRAITS.get(j).name(), traits[j]);
        }
        return table.text("ventilated_or_died", outcome).build();
    }

    private static int pick(double[] shares, UniformRandomProvider random) {
        int level = 0;
        for (double left = random.nextDouble(); level < shares.length - 1 && left >= shares[level]; level++) {
            left -= shares[level];
        }
        return level;
    }

    private static String yesOrNo(boolean value) {
        return value ? "yes" : "no";
    }
}

package dev.bindex.model;

import dev.bindex.internal.message.Setting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The strata of a trial. Each has its own share of each arm, and its own intercept or baseline hazard. They are numbered
 * from 0, in the order of their names. Immutable and thread-safe.
 */
public final class Stratification implements Serializable {
    /** The most strata that a trial may have. */
    public static final int LIMIT = 200;

    private static final long serialVersionUID = 1L;

    private final String name;
    private final String[] names;
    private final int[] stratumOfRow;

    Stratification(String name, List<String> names, Map<String, double[]> mainEffects, int rows) {
        this.name = name;
        this.names = names.toArray(String[]::new);
        stratumOfRow = new int[rows];
        for (int stratum = 1; stratum < names.size(); stratum++) {
            double[] indicator = mainEffects.get(names.get(stratum));
            for (int row = 0; row < rows; row++) {
                if (indicator == null || (indicator[row] != 0 && (indicator[row] != 1 || stratumOfRow[row] > 0))) {
                    throw new BadInputException("Stratum '" + names.get(stratum)
                            + "' needs a main effect of that name, which is 1 in its own rows and 0 in all others.");
                }
                stratumOfRow[row] += stratum * (int) indicator[row];
            }
        }
    }

    /** {@return what the strata are of, such as {@code site} or {@code site:sex}} */
    public String name() {
        return name;
    }

    /** {@return each stratum's name, such as {@code site=Leeds}} Each but the first is also that of a main effect. */
    public List<String> names() {
        return List.of(names);
    }

    /** {@return the number of strata} */
    public int count() {
        return names.length;
    }

    /**
     * {@return the number of a row's stratum}
     *
     * @param row counted from 0
     */
    public int of(int row) {
        return stratumOfRow[row];
    }

    /**
     * {@return each stratum's mean of a value}
     *
     * @param value for each row
     */
    public double[] means(IntToDoubleFunction value) {
        double[] means = new double[count()];
        int[] sizes = new int[count()];
        for (int row = 0; row < stratumOfRow.length; row++) {
            means[of(row)] += (value.applyAsDouble(row) - means[of(row)]) / ++sizes[of(row)];
        }
        return means;
    }

    /** Refuses a stratum with one arm. Returns each row's stratum's share of treated patients, or null if there are more arms than two. */
    double @Nullable [] propensities(double[] arm, List<String> arms) {
        for (int each = 0; each < arms.size(); each++) {
            int one = each;
            double[] shares = means(row -> arm[row] == one ? 1 : 0);
            for (int stratum = 0; stratum < shares.length; stratum++) {
                if (shares[stratum] == 1) {
                    String fault = arms.size() > 2
                            ? "only patients of the arm '" + arms.get(each) + "'"
                            : "no " + (each == 0 ? "treated" : "control") + " patient";
                    throw new BadInputException("The stratum '" + names[stratum] + "' has " + fault
                            + ", so the arms cannot be compared in it. Join it to a like stratum, leave its rows out with "
                            + Setting.WHERE + ", or give '" + name + "' to " + Setting.GROUP + " in place of "
                            + Setting.STRATA + ".");
                }
            }
        }
        double[] treated = means(row -> arm[row]);
        return arms.size() > 2
                ? null
                : Arrays.stream(stratumOfRow)
                        .mapToDouble(stratum -> treated[stratum])
                        .toArray();
    }
}

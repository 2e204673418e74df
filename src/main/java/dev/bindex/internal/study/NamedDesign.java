package dev.bindex.internal.study;

import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Simulation designs, most of which break the paper's model. Covariates are independent, and standard normal unless
 * {@link #covariate} says otherwise. A design's seeds depend on its position, so add new ones last.
 */
public enum NamedDesign {
    ONE_INDEX(10),
    CONSTANT(10),
    /** After Nie and Wager (2021). */
    NIE_WAGER(6),
    /** After Wager and Athey (2018). */
    WAGER_ATHEY(6),
    PRODUCT(5),
    TWO_CURVES(6),
    SHARP_SUBGROUP(10),
    MANY_COVARIATES(50),
    SKEWED_MARKER(6),
    CURVED_PROGNOSIS(6);

    /** The fewest covariates that hold every design's formulas. */
    public static final int LEAST_COVARIATES = 5;

    private static final String ALL = "all";
    private static final String SIX = "six";

    private final int covariates;

    NamedDesign(int covariates) {
        this.covariates = covariates;
    }

    /** The design with this name. */
    public static NamedDesign named(String name) {
        return Arrays.stream(values())
                .filter(design -> design.label().equalsIgnoreCase(name.replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no design '" + name + "'. Choose from: "
                        + Arrays.stream(values()).map(NamedDesign::label).collect(Collectors.joining(", ")) + "."));
    }

    /** The designs with these names, each once; "six" stands for the first six, and "all" for all. */
    public static List<NamedDesign> select(List<String> names) {
        List<NamedDesign> all = List.of(values());
        return names.stream()
                .flatMap(name -> switch (name) {
                    case ALL -> all.stream();
                    case SIX -> all.stream().limit(6);
                    default -> List.of(named(name)).stream();
                })
                .distinct()
                .toList();
    }

    public String label() {
        return Text.name(this);
    }

    /** The usual number of covariates. */
    public int covariates() {
        return covariates;
    }

    /** Draws one patient's covariate j, counted from 0. */
    double covariate(int j, UniformRandomProvider random, ContinuousSampler normal) {
        if (this == WAGER_ATHEY) {
            return random.nextDouble();
        }
        if (this == PRODUCT && (j == 3 || j == 4)) {
            return random.nextInt(j - 1);
        }
        return this == SKEWED_MARKER && j == 0 ? StrictMath.exp(normal.sample()) : normal.sample();
    }

    /** The linear predictor midway between the arms. */
    double mainEffect(double[] x) {
        double last = 0.4 * x[x.length - 2] + 0.5 * x[x.length - 1];
        return switch (this) {
            case ONE_INDEX, CONSTANT, TWO_CURVES, SHARP_SUBGROUP, MANY_COVARIATES -> 0.3 * x[0] + last;
            case NIE_WAGER -> Math.max(Math.max(x[0] + x[1], x[2]), 0) + Math.max(x[3] + x[4], 0);
            case WAGER_ATHEY -> 0;
            case PRODUCT -> -3 * x[4] + 2 * Math.abs(x[2] - 1);
            case SKEWED_MARKER -> 0.3 * StrictMath.log(x[0]) + last;
            case CURVED_PROGNOSIS -> x[0] * x[0] + 2 * StrictMath.sin(1.5 * x[1]) + last;
        };
    }

    double contrast(double[] x) {
        return switch (this) {
            case ONE_INDEX -> {
                double u = (8 * x[0] + 4 * x[1] + 2 * x[2] + x[3]) / Math.sqrt(85);
                yield 2 * StrictMath.exp(-(u - 0.5) * (u - 0.5)) - 1;
            }
            case CONSTANT -> -0.25;
            case NIE_WAGER -> x[0] + StrictMath.log1p(StrictMath.exp(x[1])) - 0.8;
            case WAGER_ATHEY -> step(x[0]) * step(x[1]) - 2.8;
            case PRODUCT -> 0.2 + x[1] * x[3];
            case TWO_CURVES -> 0.4 * (x[0] * x[0] - 1) + 0.6 * StrictMath.sin(1.5 * x[1]);
            case SHARP_SUBGROUP -> x[0] > 0.5 ? -1.25 : 0.25;
            case MANY_COVARIATES -> 0.6 * x[0] - 0.4 * x[1] + 0.6 * Math.abs(x[2]) - 0.5;
            case SKEWED_MARKER -> 0.3 * x[0] - 0.5;
            case CURVED_PROGNOSIS -> 0.4 * x[0] + 0.3 * x[2] - 0.2;
        };
    }

    private static double step(double t) {
        return 1 + 1 / (1 + StrictMath.exp(-20 * (t - 1.0 / 3)));
    }
}

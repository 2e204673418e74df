package dev.bindex.internal.family;

import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The registry of outcome families. */
public final class Families {
    private static final OutcomeFamily BINOMIAL = new Binomial();
    private static final OutcomeFamily GAUSSIAN = new Gaussian(List.of());
    private static final OutcomeFamily POISSON = new Poisson();

    private static final OutcomeFamily SURVIVAL = new Survival(OutcomeShape.NONE);
    private static final OutcomeFamily ORDINAL = new Ordinal(OutcomeShape.NONE);
    private static final OutcomeFamily NEGATIVE_BINOMIAL = new NegativeBinomial();
    private static final OutcomeFamily STUDENT = new Student(List.of());

    private Families() {}

    public static OutcomeFamily of(Family family) {
        return switch (family) {
            case BINOMIAL -> BINOMIAL;
            case GAUSSIAN -> GAUSSIAN;
            case POISSON -> POISSON;
            case SURVIVAL -> SURVIVAL;
            case ORDINAL -> ORDINAL;
            case NEGATIVE_BINOMIAL -> NEGATIVE_BINOMIAL;
            case STUDENT -> STUDENT;
        };
    }

    /** The family that an outcome of this kind gets unless the user chooses one. */
    public static Family usualFor(OutcomeKind kind) {
        return switch (kind) {
            case EVENT -> Family.BINOMIAL;
            case COUNT -> Family.POISSON;
            case MEASUREMENT -> Family.GAUSSIAN;
            case TIME_TO_EVENT -> Family.SURVIVAL;
            case LEVEL -> Family.ORDINAL;
        };
    }

    /** The family that has this one as a limit, and learns how much longer the outcome's tails are. */
    public static Optional<Family> widerThan(Family family) {
        return switch (family) {
            case GAUSSIAN -> Optional.of(Family.STUDENT);
            case POISSON -> Optional.of(Family.NEGATIVE_BINOMIAL);
            default -> Optional.empty();
        };
    }

    /** The families whose outcomes are of this kind, for a message: "a binomial outcome". */
    public static String describe(OutcomeKind kind) {
        return Arrays.stream(Family.values())
                .map(Families::of)
                .filter(family -> family.kind() == kind)
                .map(family -> family.words().name())
                .collect(Collectors.joining(" or ", kind == OutcomeKind.LEVEL ? "an " : "a ", " outcome"));
    }
}

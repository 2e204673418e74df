package dev.bindex.internal.cli;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.study.BaselineShape;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape a simulated time to an event. */
final class FollowUpOptions {
    @Option(
            names = "--baseline",
            paramLabel = "SHAPE",
            description = "For survival, the hazard over time: constant, weibull (the default) or bathtub.")
    @Nullable
    BaselineShape baseline;

    @Option(
            names = "--censoring",
            paramLabel = "SHARE",
            description = "For survival, the share censored. Default: 0.3.")
    @Nullable
    Double censoring;

    boolean given() {
        return baseline != null || censoring != null;
    }

    FollowUpPlan plan(Family family) {
        if (given() && Families.of(family).kind() != OutcomeKind.TIME_TO_EVENT) {
            throw new BadInputException("--baseline and --censoring apply only to "
                    + Families.describe(OutcomeKind.TIME_TO_EVENT) + ". Remove them, or change --family.");
        }
        return new FollowUpPlan(
                Objects.requireNonNullElse(baseline, FollowUpPlan.USUAL.baseline()),
                Objects.requireNonNullElse(censoring, FollowUpPlan.USUAL.censoring()));
    }
}

package dev.bindex.internal.cli;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.study.TrialLayout;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a simulated trial sites, strata, competing events or late entry. */
final class LayoutOptions {
    private static final double USUAL_EFFECT_SD = 0.3;

    @Option(
            names = "--sites",
            paramLabel = "K",
            description = "Add the column site. Each has an intercept and an effect of its own.")
    int sites;

    @Option(
            names = "--site-effect-sd",
            paramLabel = "SD",
            description = "The sd of the sites' effects. Default: " + USUAL_EFFECT_SD + ".")
    @Nullable
    Double siteEffectSd;

    @Option(
            names = "--strata",
            paramLabel = "K",
            description = "Add the column stratum. Each has its own share treated, intercept and shape of hazard.")
    int strata;

    @Option(
            names = "--competing",
            paramLabel = "SHARE",
            description = "For survival, the share of typical patients who have a competing event, with status 2.")
    double competing;

    @Option(
            names = "--entry",
            paramLabel = "SHARE",
            description =
                    "For survival, the share who enter late, in the column entry. Those whose time ends first have no row.")
    double lateEntry;

    TrialLayout layout(Family family) {
        if ((competing != 0 || lateEntry != 0) && Families.of(family).kind() != OutcomeKind.TIME_TO_EVENT) {
            throw new BadInputException("--competing and --entry apply only to "
                    + Families.describe(OutcomeKind.TIME_TO_EVENT) + ". Remove them, or change --family.");
        }
        if (siteEffectSd != null && sites == 0) {
            throw new BadInputException("--site-effect-sd needs --sites.");
        }
        return new TrialLayout(
                sites, Objects.requireNonNullElse(siteEffectSd, USUAL_EFFECT_SD), strata, competing, lateEntry);
    }
}

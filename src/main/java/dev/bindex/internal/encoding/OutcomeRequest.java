package dev.bindex.internal.encoding;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about the outcome. Each of these settings belongs to one kind of outcome, and so implies it.
 *
 * @param levels lowest first; empty if none were listed
 */
public record OutcomeRequest(
        @Nullable Family family, Endings endings, boolean hasExposure, boolean hasStatus, List<String> levels) {
    /** The one event of an outcome that has no status. */
    @Nullable
    String event() {
        if (!hasStatus && !endings.nameOneEventAtMost()) {
            throw new BadInputException(Setting.COMPETING + ", " + Setting.CENSORED + " and more than one "
                    + Setting.EVENT + " name the values of a status. Name its column with " + Setting.STATUS
                    + ", and give the time as the outcome.");
        }
        return endings.firstEvent();
    }

    /** The family that was named or implied; null if the outcome's values are to settle it. */
    @Nullable
    Family impliedFamily() {
        Family implied = implied(family, hasStatus, Setting.STATUS, OutcomeKind.TIME_TO_EVENT);
        implied = implied(implied, !levels.isEmpty(), Setting.LEVELS, OutcomeKind.LEVEL);
        return implied(implied, hasExposure, Setting.EXPOSURE, OutcomeKind.COUNT);
    }

    private @Nullable Family implied(@Nullable Family soFar, boolean given, Setting setting, OutcomeKind kind) {
        if (!given) {
            return soFar;
        }
        if (soFar != null && Families.of(soFar).kind() != kind) {
            throw new BadInputException(setting + " applies only to " + Families.describe(kind) + ". Remove it, or "
                    + (family != null
                            ? "change " + Setting.FAMILY
                            : "remove " + (hasStatus ? Setting.STATUS : Setting.LEVELS))
                    + ".");
        }
        return soFar == null ? Families.usualFor(kind) : soFar;
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Refit;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.model.Method;
import java.util.List;

/** Advice to fit again with something that only the exact method has. */
public final class Remedies {
    private Remedies() {}

    static String refitWith(FittedModel model, String mention) {
        boolean exact = model.settings().method() == Method.EXACT;
        return Refit.with(exact ? List.of(mention) : List.of(Setting.METHOD.to(Method.EXACT), mention));
    }

    /** For a fit of a 0/1 outcome with an exposure. */
    public static String survival(FittedModel model) {
        return "For a hazard that may change with time, make the exposure the outcome, and the 0/1 column its "
                + Setting.STATUS + ". "
                + refitWith(model, Setting.FAMILY.to(Families.usualFor(OutcomeKind.TIME_TO_EVENT)));
    }
}

package dev.bindex.internal.message;

import java.util.Locale;
import java.util.Optional;

/**
 * Something that a message may advise its reader to set. An exception, warning or note is a plain string that names the
 * setting by its Java method, in backticks:
 *
 * <pre>{@code
 * "Name it with " + Setting.TREATED + "."                  // Name it with `Columns.treated`.
 * "Fit again with " + Setting.WARMUP.to(4000) + "."        // Fit again with `Model.warmup(4000)`.
 * }</pre>
 *
 * A Java caller reads that as it is, and it can be saved, serialised or put inside another message. Every other front
 * end passes it through its {@link SettingWording}, which gives {@code --treated} or {@code warmup=4000}. A constant's name is
 * the flag's and the R and Python argument's, so a new setting needs one line here.
 *
 * <p>Packages that only the command line reaches, such as the file readers, name their flags directly.
 */
public enum Setting {
    INDEX("Columns.index"),
    MAIN("Columns.main"),
    FAMILY("Columns.family"),
    EXPOSURE("Columns.exposure"),
    TREATED("Columns.treated"),
    CONTROL("Columns.control"),
    ARMS("Columns.arms"),
    EVENT("Columns.event"),
    STATUS("Columns.status"),
    COMPETING("Columns.competing"),
    CENSORED("Columns.censored"),
    ENTRY("Columns.entry"),
    LEVELS("Columns.levels"),
    PROPENSITY("Columns.propensity"),
    CATEGORICAL("Columns.categorical"),
    NUMERIC("Columns.numeric"),
    MISSING("Columns.missing"),
    REFERENCE("Columns.reference"),
    NOT_MISSING("Columns.notMissing"),
    WHERE("Columns.where"),
    GROUP("Columns.group"),
    EFFECT_BY("Columns.effectBy"),
    STRATA("Columns.strata"),
    KEEP_INCOMPLETE("Columns.keepIncomplete"),

    METHOD("Model.method"),
    BASIS("Model.basis"),
    FLEXIBLE("Model.flexible"),
    INDICES("Model.indices"),
    PROGNOSTIC_INDICES("Model.prognosticIndices"),
    ADDITIVE("Model.additive"),
    SPARSE("Model.sparse"),
    VARIANCE_BY_ARM("Model.varianceByArm"),
    HIGHER_IS_BETTER("Model.higherIsBetter"),
    THRESHOLD("Model.threshold"),
    HORIZON("Model.horizon"),
    CHAINS("Model.chains"),
    /** Give it no value: Java counts chains from 0, and the command line from 1. */
    FIRST_CHAIN("Model.firstChain"),
    WARMUP("Model.warmup"),
    DRAWS("Model.draws"),
    THIN("Model.thin"),
    UNTIL_ESS("Model.untilEss"),
    FORCE("Model.replace"),

    PRIOR_CONCENTRATION("Prior.withDirection"),
    PRIOR_WEIGHT("Fit.priorFor"),

    /** Its value, if it has one, is the folder. */
    RESUME("Bindex.resume"),
    RESUME_DRAWS("Resumption.draws"),
    MAX_DRAWS("Resumption.maxDraws"),
    IGNORE_CHANGED_DATA("Resumption.ignoreChangedData");

    private final String method;

    Setting(String method) {
        this.method = method;
    }

    static Optional<Setting> ofMethod(String method) {
        for (Setting setting : values()) {
            if (setting.method.equals(method)) {
                return Optional.of(setting);
            }
        }
        return Optional.empty();
    }

    /** The public method that sets it, such as {@code Columns.treated}. */
    public String method() {
        return method;
    }

    /** Its name in lower case, with the separator between the words. */
    public String spelled(char separator) {
        return name().toLowerCase(Locale.ROOT).replace('_', separator);
    }

    /** Names the setting with a value: a number, an enum's constant, or anything else as text. */
    public String to(Object value) {
        String literal;
        if (value instanceof Enum<?> constant) {
            literal = constant.name();
        } else if (value instanceof Number) {
            literal = value.toString();
        } else {
            literal = '"' + value.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        }
        return "`" + method + "(" + literal + ")`";
    }

    /** Names the setting in a message. */
    @Override
    public String toString() {
        return "`" + method + "`";
    }
}

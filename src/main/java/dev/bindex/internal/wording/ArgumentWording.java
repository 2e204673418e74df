package dev.bindex.internal.wording;

import dev.bindex.internal.message.Mention;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.message.SettingWording;

/** Words the library's remedies as the named arguments of the R and Python packages, which spell them alike. */
public final class ArgumentWording extends SettingWording {
    private final String functionPrefix;

    public ArgumentWording() {
        this("");
    }

    /** For a host that puts this before each function's name, as R does {@code bindex_}. */
    public ArgumentWording(String functionPrefix) {
        this.functionPrefix = functionPrefix;
    }

    @Override
    protected String word(Mention mention) {
        return switch (mention.setting()) {
            case RESUME ->
                "`" + functionPrefix + "resume" + (mention.hasValue() ? "(" + mention.literal() + ")" : "") + "`";
            // A new fit and a resumed one take the same argument.
            case RESUME_DRAWS -> argument(Setting.DRAWS, mention);
            default -> argument(mention.setting(), mention);
        };
    }

    private static String argument(Setting setting, Mention mention) {
        String value = mention.isConstant() ? '"' + mention.value() + '"' : mention.literal();
        return "`" + setting.spelled('_') + (mention.hasValue() ? "=" + value : "") + "`";
    }
}

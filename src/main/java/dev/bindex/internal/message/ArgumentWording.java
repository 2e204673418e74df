package dev.bindex.internal.message;

/** Words the library's remedies as the named arguments of the R and Python wrappers, which spell them alike. */
public final class ArgumentWording extends SettingWording {
    @Override
    protected String word(Mention mention) {
        return switch (mention.setting()) {
            // The wrappers leave these to the Java objects behind them.
            case GROUP, FIRST_CHAIN, RESUME, MAX_DRAWS, IGNORE_CHANGED_DATA -> mention.inJava();
            // Their fits are in memory, so a longer one is a new one.
            case RESUME_DRAWS -> argument(Setting.DRAWS, mention);
            default -> argument(mention.setting(), mention);
        };
    }

    private static String argument(Setting setting, Mention mention) {
        String value = mention.isConstant() ? '"' + mention.value() + '"' : mention.literal();
        return "`" + setting.spelled('_') + (mention.hasValue() ? "=" + value : "") + "`";
    }
}

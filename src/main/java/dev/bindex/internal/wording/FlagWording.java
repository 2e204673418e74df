package dev.bindex.internal.wording;

import dev.bindex.internal.message.Mention;
import dev.bindex.internal.message.SettingWording;
import dev.bindex.internal.text.Text;
import java.nio.file.Path;

/** Words the library's remedies as flags and commands. */
public final class FlagWording extends SettingWording {
    /** For a message that is about no saved fit, or whose reader may have it in another place. */
    public static final FlagWording ANY_FOLDER = new FlagWording("DIR");

    private final String folder;

    private FlagWording(String folder) {
        this.folder = folder;
    }

    /** For messages about the fit in a folder, so that their commands can be copied as they are. */
    public static FlagWording about(Path folder) {
        return new FlagWording(Text.shellWord(folder));
    }

    @Override
    protected String word(Mention mention) {
        String value = mention.hasValue() ? " " + Text.shellWord(mention.value()) : "";
        return switch (mention.setting()) {
            case RESUME -> "'bindex resume" + (mention.hasValue() ? value : " " + folder) + "'";
            case RESUME_DRAWS -> "'bindex resume " + folder + " --draws" + value + "'";
            default -> "--" + mention.setting().spelled('-') + value;
        };
    }
}

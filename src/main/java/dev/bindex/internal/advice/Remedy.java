package dev.bindex.internal.advice;

import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Advice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What to do about a fault: some sentences, and perhaps a refit, whose own sentence is written from its settings. */
public final class Remedy {
    private final String words;
    private final List<String> mentions = new ArrayList<>();
    private final Map<String, List<String>> settings = new LinkedHashMap<>();

    /** Starts from whole sentences, or none. They must say so if following them changes what is estimated. */
    public Remedy(String words) {
        this.words = words;
    }

    /** Advises a refit with a switch turned on. */
    public Remedy with(Setting option) {
        mentions.add(option.toString());
        return implying(option, List.of("true"));
    }

    /** Advises a refit with a value: a number, an enum's constant or a text. */
    public Remedy with(Setting setting, Object value) {
        mentions.add(setting.to(value));
        return implying(setting, List.of(value instanceof Enum<?> constant ? Text.name(constant) : value.toString()));
    }

    /** Adds to the refit a change that the words describe, or that goes without saying. No values means none. */
    public Remedy implying(Setting setting, List<String> values) {
        return implying(setting.spelled('_'), values);
    }

    /** The same for a setting that no message names, as R and Python spell it. */
    public Remedy implying(String setting, List<String> values) {
        settings.put(setting, values);
        return this;
    }

    /** Keeps the words alone, for a refit that needs a choice of the user's as well. */
    public Remedy withoutCommand() {
        settings.clear();
        return this;
    }

    public Advice forFault(String cause, String consequence) {
        String refit = mentions.isEmpty() ? "" : " Fit again with " + String.join(" and ", mentions) + ".";
        return new Advice(cause, consequence, (words + refit).strip(), settings);
    }
}

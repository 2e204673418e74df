package dev.bindex.internal.report;

import dev.bindex.internal.message.Mention;
import dev.bindex.internal.message.Refit;
import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes the command that a message's advice to refit comes to.
 *
 * @param typed the arguments that began the fit; none if it was made through the Java API
 * @param folder where the new fit is to go
 */
public record RefitCommand(List<String> typed, String folder) {
    private static final List<String> OVERRIDING_FLEXIBLE = List.of("--indices", "--prognostic-indices");

    /** The arguments of the refit that the message ends by advising, if it does and they are known. */
    public Optional<List<String>> after(String message) {
        return typed.isEmpty() ? Optional.empty() : Refit.settingsIn(message).map(this::with);
    }

    private List<String> with(List<Mention> settings) {
        Set<String> replaced = new HashSet<>(Set.of("--out"));
        Set<String> switches = new HashSet<>();
        List<String> added = new ArrayList<>();
        for (Mention mention : settings) {
            String flag = "--" + mention.setting().spelled('-');
            added.add(flag);
            if (mention.hasValue()) {
                replaced.add(flag);
                added.add(mention.value());
            } else {
                switches.addAll(List.of(flag, "--no-" + flag.substring(2)));
            }
            if (mention.setting() == Setting.FLEXIBLE) {
                replaced.addAll(OVERRIDING_FLEXIBLE);
            }
        }
        List<String> words = without(typed, replaced);
        words.removeIf(switches::contains);
        words.addAll(added);
        words.addAll(List.of("--out", folder));
        return words;
    }

    /** The arguments but for some flags, each of which takes a value, and for leave to replace a fit. */
    static List<String> without(List<String> typed, Set<String> flags) {
        List<String> kept = new ArrayList<>();
        boolean skipValue = false;
        for (String word : typed) {
            if (!skipValue && !word.equals("--force") && !flags.contains(word.split("=", 2)[0])) {
                kept.add(word);
            }
            skipValue = !skipValue && flags.contains(word);
        }
        return kept;
    }
}

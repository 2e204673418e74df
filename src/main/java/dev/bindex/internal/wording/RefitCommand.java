package dev.bindex.internal.wording;

import dev.bindex.model.Advice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes the command that advice to refit comes to.
 *
 * @param typed the arguments that began the fit; none if it was made through the Java API
 * @param folder where the new fit is to go
 */
public record RefitCommand(List<String> typed, String folder) {
    private static final Set<String> ADDITIVE = Set.of("--group", "--where");
    private static final Set<String> SWITCHES =
            Set.of("--force", "--flexible", "--sparse", "--variance-by-arm", "--keep-incomplete", "--higher-is-better");

    /** The arguments of the refit, if one is advised and the fit's own are known. */
    public Optional<List<String>> following(Advice advice) {
        if (typed.isEmpty() || advice.settings().isEmpty()) {
            return Optional.empty();
        }
        Set<String> replaced = new HashSet<>(Set.of("--out"));
        List<String> added = new ArrayList<>();
        advice.settings().forEach((setting, values) -> {
            String flag = "--" + setting.replace('_', '-');
            if (ADDITIVE.contains(flag) && !values.isEmpty()) {
                values.forEach(value -> added.addAll(List.of(flag, value)));
                return;
            }
            replaced.add(flag);
            if (!values.isEmpty()) {
                added.addAll(SWITCHES.contains(flag) ? List.of(flag) : List.of(flag, String.join(",", values)));
            } else if (flag.equals("--main")) {
                // Left out, it would be the index's covariates.
                added.addAll(List.of(flag, "none"));
            }
        });
        List<String> words = without(typed, replaced);
        words.addAll(added);
        words.addAll(List.of("--out", folder));
        return Optional.of(words);
    }

    /** The arguments but for some flags, with their values or their negations, and for leave to replace a fit. */
    public static List<String> without(List<String> typed, Set<String> flags) {
        List<String> kept = new ArrayList<>();
        for (Iterator<String> words = typed.iterator(); words.hasNext(); ) {
            String word = words.next();
            String flag = word.split("=", 2)[0].replace("--no-", "--");
            if (!flag.equals("--force") && !flags.contains(flag)) {
                kept.add(word);
            } else if (word.equals(flag) && !SWITCHES.contains(flag) && words.hasNext()) {
                words.next();
            }
        }
        return kept;
    }
}

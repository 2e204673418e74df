package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Mention;
import dev.bindex.internal.message.Refit;
import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the command that a message's advice to refit comes to.
 *
 * @param typed the arguments that began the fit; none if it was made through the Java API
 * @param folder where the new fit is to go
 */
public record RefitCommand(List<String> typed, String folder) {
    private static final List<String> COVARIATE_LISTS = List.of("--index", "--main");
    private static final List<String> OVERRIDING_FLEXIBLE = List.of("--indices", "--prognostic-indices");

    /** The arguments of the refit that the message ends by advising, if it does and they are known. */
    public Optional<List<String>> after(String message) {
        return typed.isEmpty() ? Optional.empty() : Refit.settingsIn(message).map(this::with);
    }

    private List<String> with(List<Mention> settings) {
        Set<String> replaced = new HashSet<>(Set.of("--out"));
        Set<String> grouped = new HashSet<>();
        Set<String> switches = new HashSet<>();
        List<String> added = new ArrayList<>();
        for (Mention mention : settings) {
            String flag = "--" + mention.setting().spelled('-');
            added.add(flag);
            if (mention.hasValue()) {
                // Groups add to those that the fit has.
                if (mention.setting() == Setting.GROUP) {
                    grouped.add(Labels.key(mention.value()));
                } else {
                    replaced.add(flag);
                }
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
        dropCovariates(words, grouped);
        if (settings.stream().anyMatch(RefitCommand::asksForSurvival)) {
            words.replaceAll(word ->
                    word.replaceFirst("^--outcome(?==|$)", "--status").replaceFirst("^--exposure(?==|$)", "--outcome"));
        }
        words.addAll(added);
        words.addAll(List.of("--out", folder));
        return words;
    }

    /** That is advised for a 0/1 outcome with an exposure, which then become the status and the time. */
    private static boolean asksForSurvival(Mention mention) {
        return mention.setting() == Setting.FAMILY
                && mention.literal()
                        .equals(Families.usualFor(OutcomeKind.TIME_TO_EVENT).name());
    }

    /** A column that becomes a group leaves the lists of covariates. */
    private static void dropCovariates(List<String> words, Set<String> columns) {
        for (int at = words.size() - 1; at > 0 && !columns.isEmpty(); at--) {
            String[] joined = words.get(at).split("=", 2);
            boolean attached = joined.length == 2 && COVARIATE_LISTS.contains(joined[0]);
            String flag = attached ? joined[0] : words.get(at - 1);
            if (COVARIATE_LISTS.contains(flag)) {
                String left = Stream.of((attached ? joined[1] : words.get(at)).split(",", -1))
                        .filter(name -> !columns.contains(Labels.key(name)))
                        .collect(Collectors.joining(","));
                boolean onlyMain = flag.equals("--main")
                        && words.stream()
                                        .filter(word -> word.split("=", 2)[0].equals(flag))
                                        .count()
                                == 1;
                if (!left.isEmpty() || onlyMain) {
                    words.set(at, (attached ? flag + "=" : "") + (left.isEmpty() ? "none" : left));
                } else {
                    int last = at;
                    at -= attached ? 0 : 1;
                    words.subList(at, last + 1).clear();
                }
            }
        }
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

package dev.bindex.internal.report;

import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.RefitCommand;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The command that makes a fit again. It is the one that began the fit, brought up to date: since then the fit may have
 * been extended, or merged with others.
 *
 * @param command empty for a fit made from R, Python or Java
 */
record RepeatCommand(String command, String note) {
    private static final Set<String> OUTDATED =
            Set.of("--out", "--seed", "--chains", "--first-chain", "--draws", "--until-ess", "--max-draws");

    static RepeatCommand of(Manifest manifest) {
        List<String> typed = manifest.origin().arguments();
        List<ChainRecord> chains = manifest.chains();
        String numbers = "The chains are numbered "
                + Display.list(
                        chains.stream().map(each -> "" + (each.chain() + 1)).toList()) + ". ";
        String promise = "With the same data, version and back end, the draws are the same to the last bit.";
        if (typed.isEmpty()) {
            return new RepeatCommand(
                    "", "This fit was made from R, Python or Java, with the settings above. " + numbers + promise);
        }
        int first = chains.get(0).chain();
        int span = chains.get(chains.size() - 1).chain() - first + 1;
        List<String> words = RefitCommand.without(typed, OUTDATED);
        words.addAll(List.of("--seed", "" + manifest.settings().model().seed(), "--chains", "" + span));
        if (first > 0) {
            words.addAll(List.of("--first-chain", "" + (first + 1)));
        }
        words.addAll(List.of("--draws", "" + manifest.settings().length().draws(), "--out", "repeated-fit"));
        return new RepeatCommand(
                typed(words),
                (span == chains.size() ? "" : numbers + "The command also runs those in between. ") + promise);
    }

    /** A command as the page shows it. */
    static String typed(List<String> words) {
        return Display.label(words.stream().map(Text::shellWord).collect(Collectors.joining(" ", "bindex ", "")));
    }
}

package dev.bindex.internal.cli;

import dev.bindex.internal.state.MoveCounts;
import dev.bindex.internal.state.SamplerReport;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.TextTable;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code bench} prints of each chain's moves. Its JSON has the shape of a summary's {@code sampler}. */
final class BenchMoves {
    record ChainRow(int chain, int scansPerSweep, long numericalFailures, List<MoveRow> moves) {}

    record MoveRow(
            String name,
            long proposed,
            long accepted,
            @Nullable Double acceptanceRate,
            long numericalFailures) {
        static MoveRow of(MoveCounts move) {
            Double rate = move.proposed() == 0 ? null : move.acceptanceRate();
            return new MoveRow(move.name(), move.proposed(), move.accepted(), rate, move.failed());
        }
    }

    private BenchMoves() {}

    static List<ChainRow> asJson(List<SamplerReport> chains) {
        return IntStream.range(0, chains.size())
                .mapToObj(k -> new ChainRow(
                        k + 1,
                        chains.get(k).scans(),
                        chains.get(k).failures(),
                        chains.get(k).moves().stream().map(MoveRow::of).toList()))
                .toList();
    }

    /** A table with a column for each chain. */
    static void print(List<SamplerReport> chains, PrintWriter out) {
        TextTable table =
                new TextTable(cells("", IntStream.rangeClosed(1, chains.size()).mapToObj(number -> "chain " + number)));
        table.row(cells("scans a sweep", chains.stream().map(chain -> Numbers.count(chain.scans()))));
        table.row(cells("numerical failures", chains.stream().map(chain -> Numbers.count(chain.failures()))));
        chains.stream()
                .flatMap(chain -> chain.moves().stream())
                .map(MoveCounts::name)
                .distinct()
                .forEach(name -> table.row(cells(name, chains.stream().map(chain -> rate(chain, name)))));
        table.print(out);
        out.println("\nEach move's row gives the share of its proposals that were accepted.");
    }

    private static String rate(SamplerReport chain, String name) {
        return chain.moves().stream()
                .filter(move -> move.name().equals(name) && move.proposed() > 0)
                .map(move -> Numbers.fixed(move.acceptanceRate(), 2))
                .findFirst()
                .orElse("-");
    }

    private static String[] cells(String label, Stream<String> values) {
        return Stream.concat(Stream.of(label), values).toArray(String[]::new);
    }
}

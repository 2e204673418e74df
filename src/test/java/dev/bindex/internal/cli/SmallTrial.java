package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** A trial in which the drug changes pain by (60 - age) / 10, so that it helps only those over 60. */
final class SmallTrial {
    static final int PATIENTS = 200;

    private SmallTrial() {}

    static Path write(Path folder) throws IOException {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("patient,arm,age,sex,pain,relapse\n");
        for (int i = 1; i <= PATIENTS; i++) {
            boolean treated = random.nextBoolean();
            int age = 40 + random.nextInt(41);
            double pain = 5 + random.nextGaussian() + (treated ? (60 - age) / 10.0 : 0);
            csv.append(String.format(
                    Locale.ROOT,
                    "P%03d,%s,%d,%s,%.2f,%s\n",
                    i,
                    treated ? "drug" : "placebo",
                    age,
                    random.nextBoolean() ? "F" : "M",
                    pain,
                    pain > 5 ? "yes" : "no"));
        }
        return Files.writeString(folder.resolve("trial.csv"), csv);
    }

    /** The arguments of a short fit. A flag among the extras replaces the usual one. */
    static Object[] fit(Path data, Path out, Object... extras) {
        List<Object> args = new ArrayList<>(List.of("fit", data, "--out", out));
        for (String usual : List.of(
                "--outcome=pain", "--treatment=arm", "--index=age,sex", "--chains=2", "--warmup=100", "--draws=100")) {
            if (!List.of(extras).contains(usual.substring(0, usual.indexOf('=')))) {
                args.add(usual);
            }
        }
        args.addAll(List.of(extras));
        return args.toArray();
    }

    static Cli.Result succeed(Object... args) {
        Cli.Result result = Cli.run(args);
        assertThat(result.exit()).as(result.err()).isZero();
        return result;
    }

    /** Runs a command that must be refused with one message, and returns that. */
    static String refuse(Object... args) {
        Cli.Result result = Cli.run(args);
        assertThat(result.exit()).as(result.err()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).containsOnlyOnce("Error: ").doesNotContain("Exception", "\tat ");
        return result.err();
    }

    static List<NamedCsvRecord> rows(String csv) {
        return CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();
    }

    static double number(NamedCsvRecord row, String column) {
        return Double.parseDouble(row.getField(column));
    }
}

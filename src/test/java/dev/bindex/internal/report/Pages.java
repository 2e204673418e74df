package dev.bindex.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Small invented trials, and their pages as parsed HTML. */
final class Pages {
    static final Columns COLUMNS = Columns.of("y", "arm").index("age", "weight", "stage");

    private Pages() {}

    /** Drug against placebo, with a contrast that is a function of the standardised age alone. */
    static Table trial(Family family, int size, DoubleUnaryOperator contrast) {
        Random random = new Random(size);
        double[] age = new double[size];
        double[] weight = new double[size];
        double[] years = new double[size];
        double[] y = new double[size];
        String[] stage = new String[size];
        String[] arm = new String[size];
        for (int i = 0; i < size; i++) {
            double z = random.nextGaussian();
            age[i] = 60 + 10 * z;
            weight[i] = 75 + 12 * random.nextGaussian();
            years[i] = 1 + random.nextDouble();
            stage[i] = List.of("early", "late", "middle").get(random.nextInt(3));
            arm[i] = i % 2 == 0 ? "drug" : "placebo";
            double eta = (i % 2 == 0 ? 0.5 : -0.5) * contrast.applyAsDouble(z);
            y[i] = switch (family) {
                case BINOMIAL -> random.nextDouble() < 1 / (1 + Math.exp(-eta)) ? 1 : 0;
                case GAUSSIAN, STUDENT -> 20 + eta + random.nextGaussian();
                case POISSON, NEGATIVE_BINOMIAL -> poisson(years[i] * Math.exp(1 + eta), random);
                case SURVIVAL -> -Math.log(random.nextDouble()) / Math.exp(eta);
                case ORDINAL -> Math.max(1, Math.min(5, Math.rint(3 + eta + random.nextGaussian())));
            };
        }
        return Table.builder()
                .numbers("y", y)
                .text("arm", arm)
                .numbers("age", age)
                .numbers("weight", weight)
                .numbers("years", years)
                .text("stage", stage)
                .numbers(
                        "seen",
                        IntStream.range(0, size)
                                .mapToDouble(i -> i % 5 == 0 ? 0 : 1)
                                .toArray())
                .build();
    }

    private static int poisson(double mean, Random random) {
        int count = 0;
        for (double product = random.nextDouble(); product > Math.exp(-mean); product *= random.nextDouble()) {
            count++;
        }
        return count;
    }

    static void save(Table table, Path file) throws IOException {
        List<String[]> columns = table.names().stream()
                .map(name -> table.isNumeric(name)
                        ? Arrays.stream(table.numbers(name))
                                .mapToObj(Double::toString)
                                .toArray(String[]::new)
                        : table.text(name))
                .toList();
        try (CsvWriter csv = CsvWriter.builder().build(file)) {
            csv.writeRecord(table.names());
            IntStream.range(0, table.size())
                    .forEach(row -> csv.writeRecord(
                            columns.stream().map(column -> column[row]).toList()));
        }
    }

    static Model model(Family family) {
        return Bindex.model(family).chains(2).warmup(300).draws(500);
    }

    static String html(Path folder) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report.write(folder, out);
        return out.toString(UTF_8);
    }

    static Document page(Path folder) throws IOException {
        return Jsoup.parse(html(folder));
    }

    /** What the page's scripts draw from. */
    static JsonNode data(Document page) throws IOException {
        return new JsonMapper().readTree(page.select("#page-data").attr("data-json"));
    }

    /** The numbers in a piece of the page's text, in order. */
    static double[] numbers(String text) {
        return Pattern.compile("-?\\d+(\\.\\d+)?")
                .matcher(text.replace('−', '-').replace(",", ""))
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }
}

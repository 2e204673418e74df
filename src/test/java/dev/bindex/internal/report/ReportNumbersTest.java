package dev.bindex.internal.report;

import static dev.bindex.internal.report.Pages.COLUMNS;
import static dev.bindex.internal.report.Pages.model;
import static dev.bindex.internal.report.Pages.numbers;
import static dev.bindex.internal.report.Pages.trial;
import static dev.bindex.model.Family.BINOMIAL;
import static dev.bindex.model.Family.GAUSSIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.Benefit;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.internal.cli.Cli;
import dev.bindex.model.Family;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The page's figures against the public API and the raw table. */
class ReportNumbersTest {
    @TempDir
    Path folder;

    @Test
    void tableOneHoldsTheCoefficientsOnBothScales() throws IOException {
        Fit fit = model(GAUSSIAN).fit(COLUMNS.encode(trial(GAUSSIAN, 400, age -> age)), folder);
        List<Element> rows = Pages.page(folder).select("#coefficients tbody tr");

        assertThat(rows)
                .extracting(row -> row.child(0).text())
                .containsExactly("age", "weight", "stage: late (vs early)", "stage: middle (vs early)");
        for (int j = 0; j < rows.size(); j++) {
            assertShows(
                    rows.get(j).child(1), fit.summary().rawDirection().get(j).estimate());
            assertShows(rows.get(j).child(2), fit.summary().direction().get(j).estimate());
        }
    }

    private static void assertShows(Element cell, Estimate estimate) {
        assertThat(numbers(cell.html()))
                .containsExactly(new double[] {estimate.mean(), estimate.lower(), estimate.upper()}, within(0.0051));
    }

    @ParameterizedTest
    @EnumSource(names = {"BINOMIAL", "GAUSSIAN", "POISSON", "ORDINAL"})
    void groupsMatchACountByHand(Family family) throws IOException {
        Table table = trial(family, 600, age -> 0.3 * age - 0.1);
        boolean counts = family == Family.POISSON;
        Fit fit = model(family)
                .fit(
                        (counts ? COLUMNS.exposure("years") : COLUMNS)
                                .family(family)
                                .encode(table),
                        folder);
        Table predicted = fit.predictor().predict(table).toTable();
        double[] tbi = predicted.numbers("tbi");
        double[] contrast = predicted.numbers("delta_mean");
        double[] y = table.numbers("y");
        double[] years = table.numbers("years");
        List<Element> groups = Pages.page(folder).select("#groups tbody tr");

        assertThat(groups).hasSizeGreaterThan(1);
        int total = 0;
        for (Element group : groups) {
            double[] range = numbers(group.child(0).text());
            int[] members = IntStream.range(0, 600)
                    .filter(i -> (tbi[i] > range[0] || range[0] == 0) && tbi[i] <= range[1])
                    .toArray();
            total += members.length;
            assertThat(group.child(1).text()).isEqualTo(range[0] >= 0.5 ? "drug" : "placebo");
            assertThat(numbers(group.child(2).ownText())).containsExactly(members.length);

            double mean = sum(contrast, members) / members.length;
            double shown = numbers(group.child(3).ownText())[0];
            assertThat(shown)
                    .isCloseTo(family == GAUSSIAN ? mean : Math.exp(mean), within(0.0051 * Math.max(1, shown)));
            for (int parity = 0; parity < 2; parity++) {
                int wanted = parity;
                int[] arm = Arrays.stream(members).filter(i -> i % 2 == wanted).toArray();
                double observed = sum(y, arm) / (counts ? sum(years, arm) : arm.length);
                assertThat(numbers(group.child(4 + parity).ownText()))
                        .containsExactly(
                                arm.length < 5
                                        ? new double[0]
                                        : new double[] {observed * (family == BINOMIAL ? 100 : 1)},
                                within(family == BINOMIAL ? 0.051 : 0.0051));
            }
        }
        assertThat(total).isEqualTo(600);
    }

    /** Before any censoring, Kaplan-Meier's risk is a plain share. */
    @Test
    void eachRecommendedGroupHasItsCurvesAndThePageHasNoPatientsTime() throws IOException {
        Table drawn = trial(Family.SURVIVAL, 400, age -> age);
        double[] time =
                Arrays.stream(drawn.numbers("y")).map(y -> Math.min(1.7, y)).toArray();
        Table table = Table.builder()
                .numbers("y", time)
                .numbers("seen", Arrays.stream(time).map(y -> y < 1.7 ? 1 : 0).toArray())
                .text("arm", drawn.text("arm"))
                .numbers("age", drawn.numbers("age"))
                .build();
        Fit fit = model(Family.SURVIVAL)
                .chains(1)
                .draws(200)
                .horizon(0.75)
                .fit(COLUMNS.index("age").status("seen").encode(table), folder);
        double[] tbi = fit.predictor().predict(table).toTable().numbers("tbi");
        JsonNode data = Pages.data(Pages.page(folder));
        JsonNode figure = data.get("byArm");

        assertThat(figure.get("groups")).hasSize(3);
        for (int panel = 0; panel < 6; panel++) {
            int group = panel / 2;
            int arm = panel % 2;
            double[] own = IntStream.range(0, 400)
                    .filter(i -> i % 2 == arm && (group == 0 || (tbi[i] > 0.5) == (group == 1)))
                    .mapToDouble(i -> time[i])
                    .toArray();
            JsonNode shares = figure.at("/groups/" + group + "/arms/" + arm + "/shares");
            assertThat(shares).hasSizeGreaterThan(10);
            for (int step = 0; step < shares.size(); step++) {
                double at = figure.get("times").get(step).asDouble();
                assertThat(shares.get(step).asDouble())
                        .isCloseTo(
                                Arrays.stream(own)
                                                .filter(y -> y <= at && y < 1.7)
                                                .count()
                                        / (double) own.length,
                                within(1e-4));
            }
        }
        assertThat(Stream.of(figure.get("times"), data.at("/calculator/arms/times"))
                        .flatMap(JsonNode::valueStream)
                        .map(JsonNode::asDouble))
                .contains(0.75)
                .doesNotContainAnyElementsOf(
                        Arrays.stream(time).filter(y -> y < 1.7).boxed().toList());
    }

    private static double sum(double[] values, int[] rows) {
        return Arrays.stream(rows).mapToDouble(row -> values[row]).sum();
    }

    @Test
    void aGroupOfEveryoneHasTheIntervalOfTheAverageEffect() throws IOException {
        Fit fit = model(GAUSSIAN).fit(COLUMNS.encode(trial(GAUSSIAN, 300, age -> -6 + age)), folder);
        List<Element> effects = Pages.page(folder).select("#groups tbody td:eq(3)");

        assertThat(effects).hasSize(1);
        assertShows(effects.get(0), fit.summary().averageEffect());
    }

    /** A patient's own interval draws on every beta; a band at the mean beta would not match it. */
    @Test
    void theBandPassesThroughPatientsOwnIntervals() throws IOException {
        Fit fit = model(BINOMIAL).fit(COLUMNS.index("stage").encode(trial(BINOMIAL, 300, age -> -1)), folder);
        List<Benefit> stages = List.of("early", "middle", "late").stream()
                .map(stage -> fit.predictor().benefit(Map.of("stage", stage)))
                .sorted(Comparator.comparingDouble(Benefit::index))
                .toList();
        JsonNode points = Pages.data(Pages.page(folder)).at("/comparisons/0/curves/byIndex/points");

        assertThat(points).hasSize(3);
        for (int k = 0; k < 3; k++) {
            Estimate own = stages.get(k).contrast();
            assertThat(values(points.get(k)))
                    .containsExactly(
                            new double[] {stages.get(k).index(), own.mean(), own.lower(), own.upper()}, within(1e-3));
        }
    }

    @Test
    void theCurveFollowsTheTruthAndTheRugCountsEveryone() throws IOException {
        model(GAUSSIAN).draws(200).fit(COLUMNS.encode(trial(GAUSSIAN, 6000, age -> age * age - 1)), folder);
        Document page = Pages.page(folder);
        JsonNode curves = Pages.data(page).at("/comparisons/0/curves");

        assertThat(curves.at("/byIndex/points")).hasSizeGreaterThan(20);
        for (JsonNode point : curves.at("/byIndex/points")) {
            double x = point.get("x").asDouble();
            if (Math.abs(x) < 2) {
                assertThat(point.get("mean").asDouble()).isCloseTo(x * x - 1, within(0.3));
            }
        }
        JsonNode byTbi = curves.at("/byTbi/points");
        assertThat(byTbi.get(0).get("mean").asDouble()).isPositive();
        assertThat(byTbi.get(byTbi.size() - 1).get("mean").asDouble()).isNegative();
        for (JsonNode curve : curves) {
            assertThat(Arrays.stream(values(curve.get("rug"))).sum()).isEqualTo(6000);
        }
        assertThat(page.select("#effect figcaption").text()).contains("use 5,000 patients");
    }

    private static double[] values(JsonNode node) {
        return node.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    @Test
    void rankSharesMatchASortOfTheDraws() throws IOException {
        Fit fit = model(GAUSSIAN).firstChain(4).fit(COLUMNS.encode(trial(GAUSSIAN, 100, age -> 1)), folder);
        int column = fit.parameterNames().indexOf("average_effect");
        List<Double> pooled = new ArrayList<>();
        fit.forEachDraw((chain, draw, values) -> pooled.add(values[column]));
        double[] expected = new double[20];
        for (double value : pooled.subList(0, 500)) {
            expected[(int) pooled.stream().filter(other -> other < value).count() / 50] += 1 / 500.0;
        }
        JsonNode chain = Pages.data(Pages.page(folder)).at("/traces/0/chains/0");

        assertThat(chain.get("number").asInt()).isEqualTo(5);
        assertThat(values(chain.get("rankShares"))).containsExactly(expected, within(1e-9));
        assertThat(chain.at("/values/7").asDouble())
                .isCloseTo(pooled.get(7 * chain.get("step").asInt()), within(1e-4));
    }

    @Test
    void thePageDoesNotGrowWithTheTrialAndHoldsNoRow() throws IOException {
        model(GAUSSIAN).warmup(50).draws(50).fit(COLUMNS.encode(trial(GAUSSIAN, 400, age -> age)), folder);
        int small = Pages.html(folder).length();
        Table large = trial(GAUSSIAN, 40_000, age -> age);
        model(GAUSSIAN).warmup(50).draws(50).replace(true).fit(COLUMNS.encode(large), folder);
        String html = Pages.html(folder);

        assertThat(html.length()).isLessThan(small + 4000);
        for (String column : List.of("age", "weight", "y")) {
            for (double value : Arrays.copyOf(large.numbers(column), 100)) {
                assertThat(html).doesNotContain(Double.toString(value).substring(0, 9));
            }
        }
    }

    @Test
    void aLongFitIsThinnedAndSaysSo() throws IOException {
        model(GAUSSIAN).draws(39_000).fit(COLUMNS.encode(trial(GAUSSIAN, 40, age -> 1)), folder);
        Document page = Pages.page(folder);

        assertThat(page.outerHtml().length()).isLessThan(3_300_000);
        assertThat(page.select("#calculator").text())
                .contains("31,250 of the 78,000 posterior draws", "predict uses 39,000");
    }

    @Test
    void thePrintedCommandRepeatsAFitThatWasExtended() throws IOException {
        Path data = folder.resolve("trial.csv");
        Pages.save(trial(GAUSSIAN, 100, age -> age), data);
        Path first = folder.resolve("first");
        String flags = " --outcome y --treatment arm --index age,stage --chains=1 --first-chain 3 --warmup 50 --seed 7";
        List<Object> arguments = new ArrayList<>(List.of("fit", data, "--out", first, "--draws", 20, "--force"));
        arguments.addAll(List.of(flags.trim().split(" ")));
        assertThat(Cli.run(arguments.toArray()).exit()).isZero();
        assertThat(Cli.run("resume", first, "--draws", 60).exit()).isZero();

        Path second = folder.resolve("second");
        Object[] printed = Arrays.stream(
                        Pages.page(first).select("#command").text().split(" "))
                .skip(1)
                .map(word -> word.equals("repeated-fit") ? second : word)
                .toArray();

        assertThat(Cli.run(printed).exit()).isZero();
        assertThat(Files.readAllBytes(second.resolve("chain-3.npy")))
                .isEqualTo(Files.readAllBytes(first.resolve("chain-3.npy")));
    }
}

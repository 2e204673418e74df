package dev.bindex.internal.report;

import static dev.bindex.internal.report.Pages.COLUMNS;
import static dev.bindex.internal.report.Pages.model;
import static dev.bindex.internal.report.Pages.numbers;
import static dev.bindex.internal.report.Pages.trial;
import static dev.bindex.model.Family.BINOMIAL;
import static dev.bindex.model.Family.GAUSSIAN;
import static dev.bindex.model.Family.POISSON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.internal.cli.Cli;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogType;
import org.w3c.dom.Element;

/** Opens reports from disk in headless Chromium, and uses them as a reader would. */
class ReportBrowserTest {
    private static final List<List<String>> PATIENTS = List.of(
            List.of("60", "75", "early"),
            List.of("41.5", "102", "late"),
            List.of("77", "58", "middle"),
            List.of("140", "75", "late"),
            List.of("-20", "75", "early"));

    @TempDir
    static Path browserFiles;

    private static ChromeDriver browser;

    @TempDir
    Path folder;

    @BeforeEach
    void startBrowser() {
        if (browser == null) {
            browser = Chromium.start(browserFiles.resolve("profile"), browserFiles);
        }
    }

    @AfterEach
    void theConsoleIsSilentAndNothingWasFetched() {
        if (browser != null) {
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
            assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
        }
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    private void open() {
        Path page = folder.resolve("page.html");
        assertThat(Cli.run("report", folder, "--out", page).exit()).isZero();
        browser.get(page.toUri().toString());
    }

    private static List<WebElement> all(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    private static String text(String selector) {
        return browser.findElement(By.cssSelector(selector)).getText();
    }

    private static void enter(List<String> values) {
        List<WebElement> fields = all("#patient input, #patient select");
        assertThat(fields).hasSameSizeAs(values);
        for (int k = 0; k < fields.size(); k++) {
            String value = values.get(k);
            if (fields.get(k).getTagName().equals("input")) {
                fields.get(k).sendKeys(Keys.chord(Keys.CONTROL, "a"), value);
            } else {
                fields.get(k).findElements(By.tagName("option")).stream()
                        .filter(option -> value.equals(option.getDomProperty("textContent")))
                        .findFirst()
                        .orElseThrow()
                        .click();
            }
        }
    }

    @Test
    void theCalculatorFillsGapsAsPredictDoes() throws IOException {
        Table whole = Pages.trial(Family.GAUSSIAN, 300, z -> z);
        double[] age = whole.numbers("age");
        String[] stage = whole.text("stage");
        String[] ward = new String[age.length];
        for (int row = 0; row < age.length; row++) {
            age[row] = row % 7 == 0 ? Double.NaN : age[row];
            stage[row] = row % 11 == 0 ? "" : stage[row];
            ward[row] = row % 3 == 0 ? "east" : "west";
        }
        Table gappy = Table.builder()
                .numbers("y", whole.numbers("y"))
                .text("arm", whole.text("arm"))
                .numbers("age", age)
                .text("stage", stage)
                .text("ward", ward)
                .build();
        List<String> names = List.of("age", "stage", "ward");
        Columns columns = Columns.of("y", "arm").index("age", "stage", "ward").keepIncomplete(true);
        Pages.model(Family.GAUSSIAN).fit(columns.encode(gappy), folder);
        open();
        assertThat(text("#answer-prompt")).contains("what is known");
        assertCalculatorAgreesWithPredict(
                names,
                List.of(
                        List.of("70", "", "east"),
                        List.of("55", "(missing)", "west"),
                        List.of("NA", "", "west"),
                        List.of("NA", "late", "")),
                "delta_mean");
        assertThat(text("#answer-notes"))
                .contains("age is missing, and took the trial's mean", "mix of levels", "had such a gap");
    }

    private void assertCalculatorAgreesWithPredict(List<String> names, List<List<String>> patients, String effect)
            throws IOException {
        Table.Builder table = Table.builder();
        for (String name : names) {
            table.text(
                    name,
                    patients.stream().map(row -> row.get(names.indexOf(name))).toArray(String[]::new));
        }
        Pages.save(table.build(), folder.resolve("new.csv"));
        String csv = Cli.run("predict", folder, folder.resolve("new.csv")).out();
        List<NamedCsvRecord> expected =
                CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();

        for (int row = 0; row < patients.size(); row++) {
            enter(patients.get(row));
            NamedCsvRecord predicted = expected.get(row);
            WebElement answer = browser.findElement(By.id("answer"));
            Map.of("index", "index", "mean", "delta_mean", "lower", "delta_lower", "upper", "delta_upper", "tbi", "tbi")
                    .forEach((own, column) -> {
                        // A page of several indices shows none.
                        if (!own.equals("index") || !all("#answer-index").isEmpty()) {
                            assertThat(Double.parseDouble(answer.getDomAttribute("data-" + own)))
                                    .as(column)
                                    .isCloseTo(number(predicted, column), within(1e-4));
                        }
                    });
            assertArmsAgree(answer, predicted);
            assertThat(text("#answer-recommended")).isEqualTo(predicted.getField("recommended"));
            assertThat(numbers(text("#answer-tbi"))[0]).isCloseTo(number(predicted, "tbi"), within(0.0101));
            assertThat(numbers(text("#answer-effect"))[0]).isCloseTo(number(predicted, effect), within(0.051));
            assertThat(text("#answer").contains("outside the trial's range"))
                    .isEqualTo(predicted.getField("note").contains("outside the trial's range"));
        }
    }

    private static void assertArmsAgree(WebElement answer, NamedCsvRecord predicted) {
        if (all("#by-arm").isEmpty()) {
            return;
        }
        if (predicted.getField("mean_control").isEmpty()) {
            assertThat(text("#answer-arms")).startsWith("For the outcome in each arm, also fill in");
            return;
        }
        boolean times = predicted.getHeader().contains("rmst_difference");
        for (String column :
                List.of("mean_control", "mean_treated", "difference", "difference_lower", "difference_upper")) {
            assertThat(Double.parseDouble(answer.getDomAttribute("data-" + column.replace('_', '-'))))
                    .as(column)
                    .isCloseTo(number(predicted, column), within(1e-4));
        }
        for (String part : times ? List.of("", "_lower", "_upper") : List.<String>of()) {
            assertThat(Double.parseDouble(answer.getDomAttribute("data-rmst" + part.replace('_', '-'))))
                    .isCloseTo(number(predicted, "rmst_difference" + part), within(1e-3));
        }
        double[] shown = numbers(all("#answer-arms tbody tr:first-child td").stream()
                .map(WebElement::getText)
                .collect(Collectors.joining(" ")));
        assertThat(shown)
                .containsExactly(
                        new double[] {
                            100 * number(predicted, times ? "mean_treated" : "p_treated[1]"),
                            100 * number(predicted, times ? "mean_control" : "p_control[1]")
                        },
                        within(0.101));
    }

    @ParameterizedTest
    @CsvSource({"SURVIVAL, false, hazard_ratio", "SURVIVAL, true, hazard_ratio", "ORDINAL, false, odds_ratio"})
    void theCalculatorGivesEachArmsRiskOrLevels(Family family, boolean flexible, String ratio) throws IOException {
        Columns columns = COLUMNS.index("age").main("age", "weight", "stage").family(family);
        model(family)
                .flexible(flexible)
                .chains(1)
                .warmup(150)
                .draws(200)
                .fit(
                        (family == Family.SURVIVAL ? columns.status("seen") : columns)
                                .encode(trial(family, 300, age -> 0.8 * age)),
                        folder);
        open();

        assertThat(text("#arms svg")).contains("All 300 patients", "recommended drug", "recommended placebo");
        assertCalculatorAgreesWithPredict(
                List.of("age", "weight", "stage"), List.of(PATIENTS.get(1), List.of("70", "80", "")), ratio);
    }

    @ParameterizedTest
    @CsvSource({"binomial, --seed=1", "gaussian, --flexible", "survival, --status=status", "poisson, --threshold=0.1"})
    void theCalculatorChoosesAmongSeveralArmsAsPredictDoes(String family, String flag) throws IOException {
        Path file = browserFiles.resolve("arms.csv");
        Files.writeString(
                file,
                Cli.run("simulate", "--n", 300, "--p", 2, "--arms", 3, "--strength", 2, "--family", family)
                        .out());
        Cli.Result fit = Cli.run(
                "fit",
                file,
                "--outcome=y",
                "--treatment=a",
                "--arms=1,0,2",
                "--index=x1,x2",
                "--family",
                family,
                flag,
                "--chains=1",
                "--warmup=100",
                "--draws=200",
                "--out",
                folder);
        assertThat(fit.exit()).as(fit.err()).isZero();
        open();
        assertThat(all("#curves svg")).hasSize(2);
        assertThat(text("#finding")).contains("“a = 0”", "“a = 2”");
        Files.writeString(file, "x1,x2\n-1.5,0.3\n0.4,0.3\n1.5,0.3\n");
        for (NamedCsvRecord row :
                CsvReader.builder()
                        .ofNamedCsvRecord(
                                Cli.run("predict", folder, file, "--id", "x1").out())
                        .stream()
                        .toList()) {
            enter(List.of(row.getField("x1"), "0.3"));
            WebElement answer = browser.findElement(By.id("answer"));
            Map<String, String> columns =
                    new HashMap<>(Map.of("mean", "delta_mean[0]", "upper2", "delta_upper[2]", "tbi2", "tbi[2]"));
            if (!family.equals("gaussian")) {
                columns.putAll(Map.of(
                        "mean-control",
                        "mean[1]",
                        "mean-treated2",
                        "mean[2]",
                        "difference-lower2",
                        "difference_lower[2]"));
            }
            columns.forEach((own, column) -> assertThat(Double.parseDouble(answer.getDomAttribute("data-" + own)))
                    .as(column)
                    .isCloseTo(number(row, column), within(1e-4)));
            assertThat(numbers(answer.getDomAttribute("data-best").replace(',', ' ')))
                    .containsExactly(
                            new double[] {number(row, "p_best[1]"), number(row, "p_best[0]"), number(row, "p_best[2]")},
                            within(1e-4));
            assertThat(text("#answer-recommended")).isEqualTo("“a = " + row.getField("recommended") + "”");
        }
    }

    @Test
    void theCalculatorsRisksFollowPredictWithGapsAndGroups() throws IOException {
        Table whole = trial(Family.SURVIVAL, 200, age -> 0.8 * age);
        double[] weight = whole.numbers("weight");
        double[] time = whole.numbers("y");
        for (int row = 0; row < weight.length; row += 7) {
            weight[row] = Double.NaN;
            time[row] /= 4;
        }
        Table gappy = Table.builder()
                .numbers("y", time)
                .numbers("seen", whole.numbers("seen"))
                .text("arm", whole.text("arm"))
                .numbers("age", whole.numbers("age"))
                .numbers("weight", weight)
                .text("site", whole.text("stage"))
                .build();
        model(Family.SURVIVAL)
                .chains(1)
                .warmup(100)
                .draws(100)
                .fit(
                        COLUMNS.index("age")
                                .main("age", "weight")
                                .status("seen")
                                .group("site")
                                .keepIncomplete(true)
                                .encode(gappy),
                        folder);
        open();

        assertCalculatorAgreesWithPredict(
                List.of("age", "weight"), List.of(List.of("70", "80"), List.of("70", "NA")), "hazard_ratio");
        assertThat(text("#answer-arms")).contains("for a typical site");
    }

    @Test
    void theCalculatorUsesEachStratumsBaselineAndShare() throws IOException {
        model(Family.SURVIVAL)
                .chains(1)
                .warmup(100)
                .draws(100)
                .fit(
                        COLUMNS.index("age")
                                .status("seen")
                                .strata("stage")
                                .encode(trial(Family.SURVIVAL, 300, age -> 0.8 * age)),
                        folder);
        open();

        assertCalculatorAgreesWithPredict(
                List.of("age", "stage"),
                List.of(List.of("70", "early"), List.of("70", "late"), List.of("50", "middle")),
                "hazard_ratio");
    }

    @Test
    void theCalculatorAddsTheSpreadOfANewGroup() throws IOException {
        model(GAUSSIAN)
                .chains(1)
                .warmup(100)
                .draws(100)
                .fit(COLUMNS.index("age").effectBy("stage").encode(trial(GAUSSIAN, 300, age -> 0.8 * age)), folder);
        open();

        assertCalculatorAgreesWithPredict(List.of("age"), List.of(List.of("70"), List.of("50")), "delta_mean");
    }

    private static double number(NamedCsvRecord row, String column) {
        return Double.parseDouble(row.getField(column));
    }

    @Test
    void theCalculatorAgreesWithPredictForABinaryOutcome() throws IOException {
        model(BINOMIAL).fit(COLUMNS.encode(trial(BINOMIAL, 600, age -> 0.8 * age - 0.2)), folder);
        open();

        assertThat(all("figure svg")).hasSize(3);
        assertCalculatorAgreesWithPredict(List.of("age", "weight", "stage"), PATIENTS, "odds_ratio");
    }

    @Test
    void theCalculatorAgreesWithAThresholdAnInteractionAndHigherBeingBetter() throws IOException {
        Columns columns = COLUMNS.index("age", "weight", "stage", "age:stage").main("age");
        model(GAUSSIAN)
                .method(Method.PAPER)
                .higherIsBetter(true)
                .threshold(0.4)
                .fit(columns.encode(trial(GAUSSIAN, 400, age -> 0.5 + 0.3 * age)), folder);
        open();

        assertThat(text("#effect svg")).contains("↑ favours drug", "↓ favours placebo");
        assertCalculatorAgreesWithPredict(List.of("age", "weight", "stage"), PATIENTS.subList(0, 3), "delta_mean");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void severalIndicesAreShownByCharacteristicAndSummedByTheCalculator(boolean sparse) throws IOException {
        model(GAUSSIAN)
                .flexible(true)
                .sparse(sparse)
                .normalScores("age")
                .chains(1)
                .warmup(150)
                .draws(200)
                .fit(COLUMNS.encode(trial(GAUSSIAN, 400, age -> age * age - 1)), folder);
        open();

        assertThat(all("#coefficients, #answer-index")).isEmpty();
        assertThat(text("#effect svg")).doesNotContain("By index");
        assertThat(text("#finding")).contains("according to age.");
        assertThat(all("#modifiers .matters th"))
                .extracting(WebElement::getText)
                .containsExactly("age");
        assertThat(text("#by-characteristic svg")).contains("age", "weight", "early", "late", "middle");
        assertThat(text("#settings")).contains("f3(index 3)", "in place of the values of age", "under treatment");
        assertCalculatorAgreesWithPredict(
                List.of("age", "weight", "stage"), PATIENTS.subList(sparse ? 1 : 3, 5), "delta_mean");
    }

    @Test
    void oneSparseIndexKeepsItsCoefficients() throws IOException {
        model(GAUSSIAN)
                .sparse(true)
                .chains(1)
                .warmup(150)
                .draws(200)
                .fit(COLUMNS.encode(trial(GAUSSIAN, 300, age -> age)), folder);
        open();

        assertThat(all("#modifiers, #coefficients, #answer-index")).hasSize(3);
        assertCalculatorAgreesWithPredict(List.of("age", "weight", "stage"), PATIENTS.subList(1, 2), "delta_mean");
    }

    @Test
    void theCalculatorNeedsNoPatientsAndRefusesWhatItCannotRead() throws IOException {
        model(POISSON)
                .fit(COLUMNS.index("age").family(POISSON).encode(trial(POISSON, 200, age -> 0.2 * age)))
                .withoutTrial()
                .save(folder);
        open();

        assertThat(text("#answer")).isEqualTo("Fill in every field to see the result.");
        assertCalculatorAgreesWithPredict(List.of("age"), List.of(List.of("55"), List.of("200")), "rate_ratio");
        enter(List.of("1,5"));
        assertThat(text("#answer")).startsWith("age needs a plain number").doesNotContain("TBI");
    }

    @Test
    void labelsThatLookLikeHtmlStayTextInThePageAndInSavedFigures() throws Exception {
        String column = "<img src=x onerror=alert(1)>";
        String arm = "</title></script><b>\"A&B\"";
        String level = "{{json}} '<i>";
        Table plain = trial(GAUSSIAN, 200, age -> age);
        Table table = Table.builder()
                .numbers("<u>y\u0007", plain.numbers("y"))
                .text("arm", relabel(plain.text("arm"), "drug", arm))
                .numbers(column, plain.numbers("age"))
                .text("<h1>", relabel(plain.text("stage"), "late", level))
                .build();
        model(GAUSSIAN)
                .fit(Columns.of("<u>y\u0007", "arm").index(column, "<h1>").encode(table), folder);
        open();

        assertThat(all("img, b, i, u")).isEmpty();
        assertThat(all("h1"))
                .singleElement()
                .matches(heading -> heading.getText().contains(arm));
        assertThat(browser.getTitle()).contains(arm);
        assertThat(text("#coefficients table")).contains(column, level);
        assertThat(text("#patient")).contains(column);
        assertCalculatorAgreesWithPredict(List.of(column, "<h1>"), List.of(List.of("40", level)), "delta_mean");
        assertThat(savedFigure("forest").getTextContent()).contains(column);
        assertThat(savedFigure("effect").getTextContent()).contains(arm);
        assertThat(savedFigure("chains").getTextContent()).contains("average_effect");
    }

    private static String[] relabel(String[] labels, String old, String replacement) {
        return Arrays.stream(labels)
                .map(label -> label.equals(old) ? replacement : label)
                .toArray(String[]::new);
    }

    /** Clicks the figure's button, and parses the file that arrives. */
    private static Element savedFigure(String id) throws Exception {
        Path file = browserFiles.resolve(id + ".svg");
        browser.findElement(By.cssSelector("#" + id + " button")).click();
        long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
        while (!(Files.exists(file) && Files.size(file) > 0) && System.nanoTime() < deadline) {
            Thread.sleep(20);
        }
        Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
        assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        return svg;
    }
}

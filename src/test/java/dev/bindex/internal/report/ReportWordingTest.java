package dev.bindex.internal.report;

import static dev.bindex.internal.report.Pages.COLUMNS;
import static dev.bindex.internal.report.Pages.model;
import static dev.bindex.internal.report.Pages.trial;
import static dev.bindex.model.Family.BINOMIAL;
import static dev.bindex.model.Family.GAUSSIAN;
import static dev.bindex.model.Family.POISSON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The truth of each trial is known, so each sentence can be right or wrong. */
class ReportWordingTest {
    @TempDir
    Path folder;

    private Document page(Model model, Columns columns, Table table) throws IOException {
        model.replace(true).fit(columns.family(model.family()).encode(table), folder);
        return Pages.page(folder);
    }

    @Test
    void theDirectionOfBenefitDecidesWhichArmIsFavoured() throws IOException {
        Table fewerEvents = trial(BINOMIAL, 600, age -> -2);

        double[] y = fewerEvents.numbers("y");
        double treatedPercent =
                IntStream.range(0, 300).mapToDouble(i -> y[2 * i]).sum() / 3;

        assertThat(page(model(BINOMIAL), COLUMNS, fewerEvents)
                        .select("#finding")
                        .text())
                .contains(String.format(Locale.ROOT, "was %.1f%% in the treated arm", treatedPercent))
                .contains("600 patients", "drug lowered the odds of “y = 1” compared with placebo (odds ratio 0.")
                .contains("This favours drug", "a bad outcome", "recommends drug for all");

        Document reversed = page(model(BINOMIAL).higherIsBetter(true), COLUMNS, fewerEvents);
        assertThat(reversed.select("#finding").text())
                .contains("drug lowered the odds", "This favours placebo", "a good outcome")
                .contains("recommends placebo for all");
        assertThat(reversed.select("#terms").text()).contains("that drug raises the odds of “y = 1” among");
    }

    @Test
    void aThresholdOnARatioIsGivenAsAPercentage() throws IOException {
        Document page = page(
                model(POISSON).threshold(-Math.log(0.8)), COLUMNS.exposure("years"), trial(POISSON, 300, age -> -1));

        assertThat(page.select("#finding").text()).contains("lowered the rate of “y”", "rate ratio 0.3");
        assertThat(page.select("#terms").text()).contains("lowers the rate of “y” by more than 20.0%");
        assertThat(page.select("#groups").text()).contains("per unit of “years”");
    }

    @Test
    void aBenefitBelowTheThresholdIsNotRecommended() throws IOException {
        Document page =
                page(model(GAUSSIAN).higherIsBetter(true).threshold(3), COLUMNS, trial(GAUSSIAN, 300, age -> 1));

        assertThat(page.select("#finding").text())
                .contains("drug raised the mean of “y”", "higher values of “y” count as better")
                .contains("only if it is more than 3.00", "recommends placebo for all");
    }

    @Test
    void aVaryingEffectNamesWhatItVariesWith() throws IOException {
        Document page = page(model(GAUSSIAN), COLUMNS, trial(GAUSSIAN, 800, age -> 2 * age));

        assertThat(page.select("#finding").text())
                .contains("differ between patients, most clearly according to age")
                .doesNotContain("do not show");
        assertThat(page.select("#coefficients .undetermined")).isEmpty();
    }

    @Test
    void noiseIsNotPresentedAsAFinding() throws IOException {
        Document page = page(model(GAUSSIAN), COLUMNS, trial(GAUSSIAN, 400, age -> 0));

        assertThat(page.select("#finding").text())
                .contains("no clear difference", "do not show which patients benefit more")
                .doesNotContain("favours", "according to");
        assertThat(page.select("#coefficients").text()).contains("read no meaning");
        assertThat(page.select("#groups").text()).contains("do not show that these groups really differ");
    }

    @Test
    void oneCovariateHasNoForestPlot() throws IOException {
        Document page = page(model(GAUSSIAN), COLUMNS.index("age"), trial(GAUSSIAN, 400, age -> 2 * age));

        assertThat(page.select("#finding").text()).contains("differ between patients, according to age.");
        assertThat(page.select("#coefficients").text()).contains("only one characteristic");
        assertThat(page.select("#forest")).isEmpty();
    }

    @Test
    void unconvergedChainsAreTheFirstThingSaidAndAreRepeatedAtTheCalculator() throws IOException {
        Table table = trial(GAUSSIAN, 200, age -> 1);
        for (int draws : new int[] {1, 40}) {
            Document page = page(model(GAUSSIAN).draws(draws), COLUMNS, table);

            assertThat(page.select("#finding p").get(0).text()).startsWith("Provisional");
            assertThat(page.select("#calculator").text()).contains("has not converged");
            assertThat(page.select("main").text()).doesNotContain("NaN", "chains have converged");
        }
        assertThat(page(model(GAUSSIAN).draws(4000), COLUMNS, table)
                        .select("main")
                        .text())
                .contains("The chains have converged")
                .doesNotContain("Provisional");
    }

    @Test
    void anInterruptedFitSaysThatItIsUnfinished() throws IOException {
        Model stopping = model(GAUSSIAN)
                .draws(100_000_000)
                .checkpointSeconds(0.05)
                .progress(progress -> {
                    if (!progress.warmingUp() && progress.sweeps() > 5000) {
                        Thread.currentThread().interrupt();
                    }
                });
        assertThatThrownBy(() -> stopping.fit(COLUMNS.encode(trial(GAUSSIAN, 100, age -> 1)), folder))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();

        assertThat(Pages.page(folder).select("#finding p").get(0).text()).contains("has not finished");
    }

    @Test
    void withoutThePatientsThePageSaysWhatIsLeftOut() throws IOException {
        model(GAUSSIAN)
                .fit(COLUMNS.encode(trial(GAUSSIAN, 200, age -> 1)))
                .withoutTrial()
                .save(folder);
        Document page = Pages.page(folder);

        assertThat(page.select("#warnings").text()).contains("leaves out", "Figure 1", "Table 2");
        assertThat(page.select("#curves, #groups, a[href=#groups]")).isEmpty();
        assertThat(page.select("#forest, #calculator, #chains")).hasSize(3);
    }

    @Test
    void armsThatAreCodesGoWithTheirColumnAndDroppedPatientsAreCounted() throws IOException {
        Table source = trial(GAUSSIAN, 100, age -> 2);
        double[] age = source.numbers("age");
        double[] arm = new double[100];
        Arrays.setAll(arm, i -> 1 - i % 2);
        Arrays.fill(age, 0, 10, Double.NaN);
        Table table = Table.builder()
                .numbers("y", source.numbers("y"))
                .numbers("aspirin", arm)
                .numbers("age", age)
                .build();
        Document page = page(model(GAUSSIAN), Columns.of("y", "aspirin").index("age"), table);

        assertThat(page.select("#finding").text()).contains("“aspirin = 1” raised", "compared with “aspirin = 0”");
        assertThat(page.select("#warnings").text()).contains("leaves out 10 patients (10%)");
    }

    @Test
    void theSettingsGiveTheMethodPriorsAndSeed() throws IOException {
        Prior prior = Prior.defaults()
                .withDirection(Map.of("age", 0.5), 25)
                .withMainEffects(List.of("weight"), new double[] {0.125}, new double[][] {{4}});
        Model model = model(GAUSSIAN).method(Method.PAPER).prior(prior).seed(8675309);

        assertThat(page(model, COLUMNS, trial(GAUSSIAN, 200, age -> age))
                        .select("#settings")
                        .text())
                .contains("Seed 8675309", "the paper method; 2 chains", "7 cubic B-splines", Bindex.version())
                .contains("concentration 25.0, centred on age 0.500", "weight 0.125 (sd 2.00)", "too narrow");
    }
}

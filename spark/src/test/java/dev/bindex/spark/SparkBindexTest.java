package dev.bindex.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.study.Performance;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SparkBindexTest {
    // The binomial case of .ci/reference.
    private static final Columns COLUMNS =
            Columns.of("relapse", "arm").index("age", "crp", "sex").main("age", "sex", "site", "age:sex");
    private static final Model MODEL = model(Family.BINOMIAL);

    private static SparkSession spark;
    private static Dataset<Row> data;
    private static EncodedTrial trial;
    private static Fit fit;

    @BeforeAll
    static void start(@TempDir Path warehouse) {
        spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.sql.codegen.wholeStage", false) // Compiling a query takes longer than these run.
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.sql.warehouse.dir", warehouse.toString())
                .getOrCreate();
        data = csv("../clients/small_trial.csv");
        trial = SparkBindex.encode(data, COLUMNS);
        fit = SparkBindex.fit(spark, MODEL, trial);
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static Model model(Family family) {
        return Bindex.model(family).chains(2).warmup(60).draws(60).seed(42);
    }

    private static Dataset<Row> csv(String path) {
        return spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .option("escape", "\"")
                .csv(path);
    }

    private static void assertSameDraws(Fit actual, Fit expected) {
        assertThat(actual.chains()).isEqualTo(expected.chains());
        for (int chain : expected.chains()) {
            assertThat(actual.draws(chain)).isDeepEqualTo(expected.draws(chain));
        }
    }

    @Test
    void chainsAsTasksEqualALocalFitAndCanBeSaved(@TempDir Path folder) {
        Fit local = MODEL.fit(trial);
        assertSameDraws(fit, local);
        assertThat(fit.summary().monitored())
                .isNotEmpty()
                .isEqualTo(local.summary().monitored());
        fit.save(folder);
        assertSameDraws(Fit.open(folder), local);
        Model later = MODEL.method(Method.PAPER).firstChain(5).chains(2);
        assertSameDraws(SparkBindex.fit(spark, later, trial.trial()), later.fit(trial.trial()));
    }

    /** Lines of .ci/reference/cases.txt. */
    static Stream<Arguments> cases() {
        Function<String, Columns> of = outcome -> Columns.of(outcome, "arm").index("age", "sex");
        return Stream.of(
                arguments("binomial", COLUMNS, MODEL),
                arguments(
                        "arms",
                        Columns.of("relapse", "site").index("age", "sex").arms("Leeds", "Gent", "Graz"),
                        MODEL),
                arguments(
                        "negative-binomial",
                        of.apply("flares").exposure("years").family(Family.NEGATIVE_BINOMIAL),
                        model(Family.NEGATIVE_BINOMIAL)),
                arguments("student", of.apply("pain").family(Family.STUDENT), model(Family.STUDENT)),
                arguments(
                        "ordinal",
                        of.apply("severity").levels("none", "mild", "moderate", "severe"),
                        model(Family.ORDINAL)),
                arguments(
                        "survival",
                        of.apply("months").status("died"),
                        model(Family.SURVIVAL).horizon(12)),
                arguments(
                        "flexible",
                        of.apply("pain").index("age", "crp", "sex"),
                        model(Family.GAUSSIAN)
                                .flexible(true)
                                .indices(2)
                                .prognosticIndices(1)
                                .normalScores("crp")),
                arguments(
                        "pooled",
                        of.apply("months")
                                .status("died")
                                .censored("0")
                                .index("age", "crp")
                                .strata("sex")
                                .effectBy("site"),
                        model(Family.SURVIVAL).horizon(12)),
                arguments(
                        "groups",
                        of.apply("relapse").index("age", "weight").group("site").keepIncomplete(true),
                        MODEL));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void drawsAndPredictionsEqualTheCommandLines(String name, Columns columns, Model model) {
        String reference = System.getProperty("bindex.reference");
        assumeTrue(reference != null, "-Dbindex.reference names no folder written by .ci/reference/run");
        Fit remote = SparkBindex.fit(spark, model, SparkBindex.encode(data, columns));
        assertSameDraws(remote, Fit.open(Path.of(reference, name)));
        Dataset<Row> scored = SparkBindex.predict(data, remote).drop(data.columns());
        Dataset<Row> expected = spark.read()
                .option("header", true)
                .option("enforceSchema", false) // So that the header must have the same names.
                .schema("row INT, " + scored.schema().toDDL())
                .csv(Path.of(reference, name + "-predictions.csv").toString());
        assertThat(scored.collectAsList())
                .hasSize(240)
                .isEqualTo(expected.drop("row").collectAsList());
    }

    @Test
    void floatsMatchTheirCodesAndIntervalsAreDays() {
        Dataset<Row> typed = data.withColumn("crp", expr("cast(if(age = 62, 99.9, crp) as float)"))
                .withColumn("age", expr("make_dt_interval(age)"));
        EncodedTrial actual = SparkBindex.encode(typed, COLUMNS.missing("99.9"));
        EncodedTrial expected = SparkBindex.encode(data, COLUMNS.missing("age=62"));
        assertThat(actual.dropped()).isPositive().isEqualTo(expected.dropped());
        assertThat(actual.trial().covariate("age")).isEqualTo(expected.trial().covariate("age"));
    }

    @Test
    void aCancelledTaskStopsItsChain() throws InterruptedException {
        Model endless = MODEL.chains(1).draws(100_000).thin(100_000);
        assertStopsWhenCancelled(() -> SparkBindex.fit(spark, endless, trial));
        assertStopsWhenCancelled(() -> SparkStudy.run(spark, endless, 1, List.of(200), List.of(5)));
    }

    private static void assertStopsWhenCancelled(Runnable job) throws InterruptedException {
        CompletableFuture<Void> running = CompletableFuture.runAsync(job);
        awaitChains(true);
        spark.sparkContext().cancelAllJobs();
        assertThatThrownBy(running::join).hasMessageContaining("cancelled");
        awaitChains(false);
    }

    /** The limit is only there to end a test that has failed. */
    private static void awaitChains(boolean wanted) throws InterruptedException {
        for (int tries = 0; aChainRuns() != wanted; tries++) {
            assertThat(tries)
                    .as("waiting for chains to %s", wanted ? "start" : "stop")
                    .isLessThan(600);
            Thread.sleep(100);
        }
    }

    private static boolean aChainRuns() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().equals("dev.bindex.internal.run.ChainRun"));
    }

    @Test
    void scoresPartitionsLongerThanABatch() {
        Dataset<Row> patients = spark.range(0, 20_000, 1, 2)
                .select(col("id"), col("id").mod(40).plus(40).as("AGE"), lit(9.5).as("crp"), lit("m").as("sex"));
        List<Row> rows =
                SparkBindex.predict(patients, fit, "b_").select("id", "b_tbi").collectAsList();
        double[] expected = new double[40];
        Arrays.setAll(expected, i -> fit.predictor().benefit(40 + i, 9.5, 1).tbi());
        assertThat(rows).hasSize(20_000).allMatch(row -> row.getDouble(1) == expected[(int) row.getLong(0) % 40]);
    }

    @Test
    void studyReplicatesEqualLocalOnes() {
        Model model =
                SparkStudy.model(Method.EXACT).chains(1).warmup(50).draws(50).seed(3);
        List<Row> rows =
                SparkStudy.run(spark, model, 2, List.of(200), List.of(5)).collectAsList();
        assertThat(rows).hasSize(8).doesNotHaveDuplicates();
        assertThat(List.of(rows.get(2), rows.get(7))).allSatisfy(row -> {
            Scenario scenario = new Scenario(200, 5, row.getBoolean(2), row.getBoolean(3));
            assertThat(new Performance(row.getDouble(5), row.getDouble(6), row.getDouble(7), row.getDouble(8)))
                    .isEqualTo(new Study(model, Study.TEST_PATIENTS).replicate(scenario, row.getInt(4) - 1));
        });
    }

    @Test
    void badInputIsRefusedOnTheDriver() {
        assertThatThrownBy(() -> SparkBindex.encode(data, COLUMNS.index("aeg")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Did you mean 'age'?");
        assertThatThrownBy(() -> SparkBindex.predict(data.drop("crp"), fit)).hasMessageContaining("no column 'crp'");
        assertThatThrownBy(() -> SparkBindex.predict(data.withColumn("Note", lit("")), fit))
                .hasMessageContaining("prefix");
        assertThatThrownBy(() -> SparkBindex.fit(spark, MODEL.untilEss(400), trial))
                .hasMessageContaining("ESS");
    }
}

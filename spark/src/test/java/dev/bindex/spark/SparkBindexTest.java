package dev.bindex.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkBindexTest {
    // The same as in .ci/reference-fit.
    private static final Columns COLUMNS =
            Columns.of("relapse", "arm").index("age", "crp", "sex").main("age", "sex", "site", "age:sex");
    private static final Model MODEL =
            Bindex.model(Family.BINOMIAL).chains(3).warmup(200).draws(300).seed(42);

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
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.sql.warehouse.dir", warehouse.toString())
                .getOrCreate();
        data = csv("../examples/simulated_trial.csv", "NA");
        trial = SparkBindex.encode(data, COLUMNS);
        fit = SparkBindex.fit(spark, MODEL, trial);
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static Dataset<Row> csv(String path, String missing) {
        return spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .option("nullValue", missing)
                .csv(path);
    }

    private static void assertSameDraws(Fit actual, Fit expected) {
        assertThat(actual.chains()).isEqualTo(expected.chains());
        for (int chain : expected.chains()) {
            assertThat(actual.draws(chain)).isDeepEqualTo(expected.draws(chain));
        }
    }

    @Test
    void chainsAsTasksEqualALocalFit() {
        Fit local = MODEL.fit(trial);
        assertSameDraws(fit, local);
        assertThat(fit.summary().monitored())
                .isNotEmpty()
                .isEqualTo(local.summary().monitored());
        Model later = MODEL.method(Method.PAPER).firstChain(5).chains(2);
        assertSameDraws(SparkBindex.fit(spark, later, trial.trial()), later.fit(trial.trial()));
    }

    @Test
    void aFlexibleFitAndItsPredictionsEqualLocalOnes() {
        Model model = MODEL.flexible(true).chains(2).warmup(50).draws(50);
        Fit local = model.fit(trial);
        Fit remote = SparkBindex.fit(spark, model, trial);
        Dataset<Row> patient =
                spark.range(1).select(lit(70).as("age"), lit(31.5).as("crp"), lit("M").as("sex"));

        assertSameDraws(remote, local);
        assertThat(remote.model().normalScores()).containsExactly("crp");
        assertThat(SparkBindex.predict(patient, remote)
                        .select("delta_mean")
                        .first()
                        .getDouble(0))
                .isEqualTo(local.predictor().benefit(70, 31.5, 1).contrast().mean());
    }

    @Test
    void drawsAndPredictionsEqualTheCommandLines() {
        String reference = System.getProperty("bindex.reference");
        assumeTrue(reference != null, "-Dbindex.reference names no folder written by .ci/reference-fit");
        assertSameDraws(fit, Fit.open(Path.of(reference, "fit")));
        Dataset<Row> expected =
                csv(Path.of(reference, "predictions.csv").toString(), "").drop("row");
        Dataset<Row> scored =
                SparkBindex.predict(data.repartition(3), fit).orderBy("id").drop(data.columns());
        assertThat(scored.columns()).isEqualTo(expected.columns());
        assertThat(scored.collectAsList()).hasSize(800).isEqualTo(expected.collectAsList());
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
        assertThat(rows).hasSize(8).doesNotHaveDuplicates().allSatisfy(row -> {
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

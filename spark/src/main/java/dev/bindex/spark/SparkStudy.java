package dev.bindex.spark;

import dev.bindex.Model;
import dev.bindex.internal.study.Performance;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The simulation study of {@code bindex study}, with a Spark task for each replicate. Thread-safe. */
public final class SparkStudy {
    private static final String SCHEMA = "patients INT, covariates INT, nonlinear_contrast BOOLEAN,"
            + " nonlinear_main BOOLEAN, replicate INT, correct DOUBLE, regret DOUBLE, deviance DOUBLE, coverage DOUBLE";
    private static final List<Boolean> SHAPES = List.of(false, true);
    /** Past this, a task takes several replicates. */
    private static final int MOST_TASKS = 10_000;

    private SparkStudy() {}

    /**
     * {@return the model that {@code bindex study} fits by default}
     *
     * @param method the sampler
     */
    public static Model model(Method method) {
        return Study.defaultModel(method);
    }

    /**
     * Runs the authors' 24 scenarios.
     *
     * @param spark a classic session, not Spark Connect
     * @param model binomial; its seed also settles the simulated trials
     * @param replicates of each scenario
     * @return a row for each replicate, already computed
     */
    public static Dataset<Row> run(SparkSession spark, Model model, int replicates) {
        return run(spark, model, replicates, Scenario.AUTHORS_PATIENTS, Scenario.AUTHORS_COVARIATES);
    }

    /**
     * Runs the authors' four shapes of effect at other sizes.
     *
     * @param spark a classic session, not Spark Connect
     * @param model binomial; its seed also settles the simulated trials
     * @param replicates of each scenario
     * @param patients the trial sizes
     * @param covariates the numbers of covariates
     * @return a row for each replicate, already computed
     */
    public static Dataset<Row> run(
            SparkSession spark, Model model, int replicates, List<Integer> patients, List<Integer> covariates) {
        List<Scenario> scenarios = Scenario.grid(patients, covariates, SHAPES, SHAPES);
        if (model.family() != Family.BINOMIAL
                || scenarios.isEmpty()
                || replicates < 1
                || replicates > Study.MOST_REPLICATES) {
            throw new BadInputException("A study needs a binomial model, at least one scenario, and from 1 to "
                    + Study.MOST_REPLICATES + " replicates.");
        }
        List<Integer> jobs =
                IntStream.range(0, scenarios.size() * replicates).boxed().toList();
        List<Row> rows = SparkBindex.context(spark)
                .parallelize(jobs, Math.min(jobs.size(), MOST_TASKS))
                .map(job -> replicate(model, scenarios.get(job / replicates), job % replicates))
                .collect();
        return spark.createDataFrame(rows, StructType.fromDDL(SCHEMA));
    }

    private static Row replicate(Model model, Scenario scenario, int replicate) {
        Performance result =
                new Study(Cancellation.watching(model), Study.TEST_PATIENTS).replicate(scenario, replicate);
        return RowFactory.create(
                scenario.patients(),
                scenario.covariates(),
                scenario.nonlinearContrast(),
                scenario.nonlinearMain(),
                replicate + 1,
                result.correct(),
                result.regret(),
                result.deviance(),
                result.coverage());
    }
}

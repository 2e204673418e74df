package dev.bindex.spark;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictor;
import dev.bindex.internal.host.PredictionColumns;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** Fits and predictions as Spark tasks, with the results of a local run of the same seed. Thread-safe. */
public final class SparkBindex {
    private SparkBindex() {}

    /**
     * Collects the columns in use, and any that may identify patients, to the driver, and encodes them. The draws depend
     * on the order of the rows, so sort a frame whose order Spark does not keep.
     *
     * @param data the trial
     * @param columns their roles
     * @return the complete cases
     */
    public static EncodedTrial encode(Dataset<Row> data, Columns columns) {
        String[] names = data.columns();
        List<String> needed = new ArrayList<>(columns.needed(List.of(names)));
        needed.forEach(Frames.header(data.schema())::isNumeric); // Reports an absent column before any work.
        needed.addAll(columns.watched(List.of(names)));
        Dataset<Row> used = data.select(Arrays.stream(Frames.positions(data.schema(), needed))
                .mapToObj(j -> functions.col("`" + names[j].replace("`", "``") + "`"))
                .toArray(Column[]::new));
        return columns.encode(
                Frames.toTable(used.collectAsList(), used.schema(), Frames.positions(used.schema(), needed)));
    }

    /**
     * Runs each chain as a task, and merges them on the driver.
     *
     * @param spark a classic session, not Spark Connect
     * @param model with a fixed number of draws
     * @param trial broadcast whole to each executor
     * @return the fit that {@link Model#fit(EncodedTrial)} gives
     */
    public static Fit fit(SparkSession spark, Model model, EncodedTrial trial) {
        model.parameterNames(trial.trial()); // Refuses bad input here, and not as a failed task.
        return runChains(spark, model, trial, Model::fit);
    }

    /**
     * Runs each chain as a task, and merges them on the driver.
     *
     * @param spark a classic session, not Spark Connect
     * @param model with a fixed number of draws
     * @param trial broadcast whole to each executor
     * @return the fit that {@link Model#fit(Trial)} gives
     */
    public static Fit fit(SparkSession spark, Model model, Trial trial) {
        model.parameterNames(trial);
        return runChains(spark, model, trial, Model::fit);
    }

    /**
     * {@return the patients' rows, lazily, with the columns of {@code bindex predict} appended}
     *
     * @param patients of any size; columns are found by name
     * @param fit only its predictor, which holds no patient rows, is broadcast
     */
    public static Dataset<Row> predict(Dataset<Row> patients, Fit fit) {
        return predict(patients, fit, "");
    }

    /**
     * {@return the patients' rows, lazily, with the columns of {@code bindex predict} appended under a prefix}
     *
     * @param patients of any size; columns are found by name
     * @param fit only its predictor, which holds no patient rows, is broadcast
     * @param prefix put before each new column's name
     */
    public static Dataset<Row> predict(Dataset<Row> patients, Fit fit, String prefix) {
        StructType schema = patients.schema();
        Predictor predictor = fit.predictor().threads(1);
        PredictionColumns predicted = new PredictionColumns(predictor.predict(Frames.header(schema)));
        StructType scored = PartitionScorer.scoredSchema(schema, predicted, prefix);
        List<String> used =
                fit.encoding().columnsRead().stream().map(Encoding.Source::name).toList();
        Broadcast<Parcel<Predictor>> shared = context(patients.sparkSession()).broadcast(new Parcel<>(predictor));
        return patients.mapPartitions(
                new PartitionScorer(shared, schema, Frames.positions(schema, used)), Encoders.row(scored));
    }

    static JavaSparkContext context(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    private static <T extends Serializable> Fit runChains(
            SparkSession spark, Model model, T trial, Function2<Model, T, Fit> fitter) {
        if (model.untilEss() > 0) {
            throw new BadInputException(
                    "Chains on Spark run apart, so they cannot stop at an ESS. Set the number of draws.");
        }
        int first = model.firstChain();
        List<Integer> chains =
                IntStream.range(first, first + model.chains()).boxed().toList();
        Broadcast<Parcel<T>> shared = context(spark).broadcast(new Parcel<>(trial));
        try {
            List<Parcel<Fit>> fits = context(spark)
                    .parallelize(chains, chains.size())
                    .map(chain -> {
                        Fit fit = fitter.call(
                                Cancellation.watching(model)
                                        .firstChain(chain)
                                        .chains(1)
                                        .threads(1),
                                shared.value().get());
                        // The summary needs the trial, and one copy is enough. Groups' intercepts would go with it.
                        boolean whole =
                                chain == first || !fit.encoding().groups().isEmpty();
                        return new Parcel<>(whole ? fit : fit.withoutTrial());
                    })
                    .collect();
            return Fit.merge(fits.stream().map(Parcel::get).toList());
        } finally {
            shared.destroy();
        }
    }
}

package dev.bindex.spark;

import dev.bindex.Predictor;
import dev.bindex.internal.host.PredictionColumns;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Appends predictions to a partition's rows, a batch at a time, so that a partition of any size fits in memory. */
final class PartitionScorer implements MapPartitionsFunction<Row, Row> {
    private static final long serialVersionUID = 1L;
    private static final int ROWS_A_BATCH = 8192;

    private final Broadcast<Parcel<Predictor>> predictor;
    private final StructType schema;
    private final int[] positions;

    PartitionScorer(Broadcast<Parcel<Predictor>> predictor, StructType schema, int[] positions) {
        this.predictor = predictor;
        this.schema = schema;
        this.positions = positions;
    }

    /** The schema of the rows with their predictions. */
    static StructType scoredSchema(StructType schema, PredictionColumns predicted, String prefix) {
        StructType scored = schema;
        for (String name : predicted.names()) {
            if (Frames.positions(schema, List.of(prefix + name)).length > 0) {
                throw new BadInputException("The data already have a column '" + prefix + name
                        + "'. Give a prefix for the predictions' columns.");
            }
            scored = scored.add(prefix + name, predicted.isText(name) ? DataTypes.StringType : DataTypes.DoubleType);
        }
        return scored;
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return new Iterator<>() {
            private Iterator<Row> scored = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return scored.hasNext() || rows.hasNext();
            }

            @Override
            public Row next() {
                if (!scored.hasNext()) {
                    scored = scoreBatch(rows).iterator();
                }
                return scored.next();
            }
        };
    }

    private List<Row> scoreBatch(Iterator<Row> rows) {
        List<Row> batch = new ArrayList<>();
        while (rows.hasNext() && batch.size() < ROWS_A_BATCH) {
            batch.add(rows.next());
        }
        PredictionColumns predicted =
                new PredictionColumns(predictor.value().get().predict(Frames.toTable(batch, schema, positions)));
        List<Object[]> columns = Arrays.stream(predicted.names())
                .map(name -> cells(predicted, name))
                .toList();
        List<Row> scored = new ArrayList<>();
        for (int i = 0; i < batch.size(); i++) {
            Object[] cells = new Object[schema.size() + columns.size()];
            for (int j = 0; j < cells.length; j++) {
                cells[j] = j < schema.size() ? batch.get(i).get(j) : columns.get(j - schema.size())[i];
            }
            scored.add(RowFactory.create(cells));
        }
        return scored;
    }

    private static Object[] cells(PredictionColumns predicted, String name) {
        return predicted.isText(name)
                ? predicted.texts(name)
                : Arrays.stream(predicted.numbers(name))
                        .mapToObj(x -> Double.isNaN(x) ? null : x)
                        .toArray();
    }
}

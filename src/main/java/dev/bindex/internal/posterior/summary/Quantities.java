package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.prediction.Contrasts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers all that a summary reports: a draw's parameters, then beta in raw units, then the monitored contrasts. */
final class Quantities {
    /** About how many arrays as long as the sample one thread needs to diagnose a quantity. */
    private static final int WORKING_COPIES = 16;

    private final DrawSample sample;
    private final DrawLayout layout;
    private final Scaling scaling;
    private final double[][] monitoredIndex;

    /** The monitored contrasts, by their positions among those of the monitored patients. */
    private final int[] contrasts;

    private final List<String> names;

    Quantities(DrawSample sample, Scaling scaling, @Nullable PatientSample patients) {
        this.sample = sample;
        this.layout = sample.layout();
        this.scaling = scaling;
        int[] rows = patients == null ? new int[0] : patients.monitored();
        monitoredIndex = patients == null ? new double[0][] : patients.index(rows);
        int comparisons = scaling.contrasts();
        // Where there are many patients, they take turns at the arms.
        contrasts = IntStream.range(0, comparisons * rows.length)
                .filter(at -> comparisons * rows.length <= PatientSample.MOST_MONITORED
                        || at % rows.length % comparisons == at / rows.length)
                .toArray();
        names = new ArrayList<>(layout.names());
        layout.indexNames().forEach(name -> names.add("beta_raw[" + name + "]"));
        for (int at : contrasts) {
            names.add(layout.nameIn(at / rows.length, "delta") + "[" + (rows[at % rows.length] + 1) + "]");
        }
    }

    int size() {
        return names.size();
    }

    int rawDirection() {
        return layout.size();
    }

    int firstContrast() {
        return rawDirection() + layout.indexCount();
    }

    /** What convergence is judged on: the monitored blocks and the contrasts, or their mean and sd where the trial is absent. */
    int[] monitored() {
        IntStream effects = contrasts.length > 0
                ? IntStream.range(firstContrast(), size())
                : layout.comparisons().stream()
                        .flatMapToInt(each -> IntStream.of(
                                each.averageEffect().start(), each.effectSd().start()));
        IntStream parameters =
                layout.blocks().stream().filter(ParameterBlock::monitored).flatMapToInt(ParameterBlock::positions);
        return IntStream.concat(parameters, effects).toArray();
    }

    /** For one thread: turns an aligned draw into every quantity, in an array that the next call overwrites. */
    UnaryOperator<double[]> extender() {
        double[] all = new double[size()];

        Contrasts evaluator = contrasts.length > 0 ? new Contrasts(scaling, layout, monitoredIndex) : null;
        double[] deltas = new double[evaluator == null ? 0 : evaluator.size()];
        double[] raw = new double[layout.indexCount()];
        return draw -> {
            System.arraycopy(draw, 0, all, 0, layout.size());
            for (int j = 0; j < raw.length; j++) {
                raw[j] = draw[j] / scaling.index().get(j).scale();
            }
            System.arraycopy(SymmetricMatrices.unit(raw), 0, all, rawDirection(), raw.length);
            if (evaluator != null) {
                evaluator.evaluate(draw, deltas);
                for (int k = 0; k < contrasts.length; k++) {
                    all[firstContrast() + k] = deltas[contrasts[k]];
                }
            }
            return all;
        };
    }

    /** Summarises the wanted quantities. Where the sample is thinned, means, sds and ESS still use every draw. */
    List<Marginal> summarise(int[] wanted, Draws draws, Workers workers) {
        double[][] derived = derivedColumns();
        Diagnostics diagnostics = Diagnostics.of(sample);
        Marginal[] marginals = new Marginal[wanted.length];
        LongRun longRun = sample.stride() > 1 ? new LongRun(draws, sample.alignment(), this, wanted) : null;
        workers.affording((long) WORKING_COPIES * sample.size()).forEach(wanted.length, () -> k -> {
            int quantity = wanted[k];
            double[] column = quantity < layout.size() ? sample.column(quantity) : derived[quantity - layout.size()];
            marginals[k] = diagnostics.summarise(names.get(quantity), column);
            if (longRun != null) {
                longRun.calibrate(k, column);
            }
        });
        return longRun == null ? List.of(marginals) : longRun.refine(marginals, workers);
    }

    /** The sample's draws of the quantity with this name. */
    double[] column(String name) {
        int quantity = names.indexOf(name);
        return quantity < layout.size() ? sample.column(quantity) : derivedColumns()[quantity - layout.size()];
    }

    private double[][] derivedColumns() {
        int first = layout.size();
        double[][] columns = new double[size() - first][sample.size()];
        UnaryOperator<double[]> extender = extender();
        for (int draw = 0; draw < sample.size(); draw++) {
            scatter(extender.apply(sample.draw(draw)), first, columns, draw);
        }
        return columns;
    }

    private static void scatter(double[] values, int first, double[][] columns, int draw) {
        for (int j = 0; j < columns.length; j++) {
            columns[j][draw] = values[first + j];
        }
    }
}

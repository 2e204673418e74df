package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.term.TermSum;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** The kept draws of a few chains, one chain after another. */
final class Run {
    final double[][] draws;
    final DrawLayout layout;
    private final Design design;

    Run(Design design, int chains, int kept) {
        this(design, chains, kept, Samplers.of(design)::create);
    }

    Run(Design design, int chains, int kept, LongFunction<Sampler> samplers) {
        this.design = design;
        layout = design.layout();
        draws = new double[chains * kept][layout.size()];
        IntStream.range(0, chains).parallel().forEach(chain -> {
            Sampler sampler = samplers.apply(chain);
            advance(sampler, design.settings().warmup());
            for (int i = 0; i < kept; i++) {
                sampler.sweep();
                sampler.copyDraw(draws[chain * kept + i]);
            }
        });
    }

    static double[] advance(Sampler sampler, int sweeps) {
        for (int i = 0; i < sweeps; i++) {
            sampler.sweep();
        }
        double[] draw = new double[400];
        sampler.copyDraw(draw);
        return draw;
    }

    double[] column(int parameter) {
        return Arrays.stream(draws).mapToDouble(draw -> draw[parameter]).toArray();
    }

    /** The draws of the contrast for a range of the trial's patients. */
    double[][] contrasts(int first, int count) {
        return contrasts(0, first, count);
    }

    double[][] contrasts(int comparison, int first, int count) {
        RowMatrix x = RowMatrix.of(
                count, layout.indexCount(), (i, j) -> design.index().get(first + i, j));
        TermSum evaluator = layout.comparisons().get(comparison).contrast(Kernels.scalar());
        double[][] contrasts = new double[count][draws.length];
        double[] values = new double[RowMatrix.padded(count)];
        for (int d = 0; d < draws.length; d++) {
            evaluator.set(draws[d], 0, design.scaling().indexSd(draws[d], 0));
            evaluator.evaluate(x, 0, values);
            for (int i = 0; i < count; i++) {
                contrasts[i][d] = values[i];
            }
        }
        return contrasts;
    }
}

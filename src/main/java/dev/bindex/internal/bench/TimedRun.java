package dev.bindex.internal.bench;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapDesign;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.term.TermRows;
import dev.bindex.internal.term.TermSum;
import dev.bindex.model.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;

/** Times chains that keep their draws in memory, so that neither the disk nor the summary is measured. */
public final class TimedRun {
    /** Effective draws are counted for the contrasts of this many patients, from the first. */
    public static final int PATIENTS = 50;

    public static final int MOST_DRAWS = 1_000_000;

    private final Design design;
    private final Samplers samplers;
    private final int chains;
    private final int draws;
    private final int threads;

    public TimedRun(Design design, int chains, long draws, int threads) {
        if (draws > MOST_DRAWS / chains) {
            throw new BadInputException(
                    "A timed run holds its draws in memory, so chains times draws must be at most " + MOST_DRAWS + ".");
        }
        this.design = design;
        this.samplers = Samplers.of(design);
        this.chains = chains;
        this.draws = (int) draws;
        this.threads = threads;
    }

    /** Runs the chains, after a spare one has given the JIT {@code rehearsal} to compile the sweep. */
    public Throughput measure(Duration rehearsal) {
        ExecutorService pool = Executors.newCachedThreadPool();
        try {
            rehearse(rehearsal, pool);
            return measure(pool);
        } finally {
            pool.shutdownNow();
        }
    }

    private void rehearse(Duration time, ExecutorService pool) {
        Sampler spare = samplers.create(chains);
        double[] draw = new double[design.layout().size()];
        spare.recruitHelpers(pool, helpers());
        for (long start = System.nanoTime(); System.nanoTime() - start < time.toNanos(); ) {
            sweep(spare, Thread.currentThread());
            spare.copyDraw(draw);
        }
        spare.dismissHelpers();
    }

    private Throughput measure(ExecutorService pool) {
        Thread caller = Thread.currentThread();
        Sampler[] running = new Sampler[chains];
        double[][] kept = new double[chains * draws][design.layout().size()];
        long[] steps = new long[chains];
        double[] seconds = new double[chains];
        double warmup = timeChains(pool, chain -> {
            Sampler sampler = samplers.create(chain);
            running[chain] = sampler;
            sampler.recruitHelpers(pool, helpers());
            while (sampler.sweeps() < design.settings().warmup()) {
                sweep(sampler, caller);
            }
        });
        double sampling = timeChains(pool, chain -> {
            Sampler sampler = running[chain];
            long stepsBefore = sampler.directionSteps();
            long start = System.nanoTime();
            for (int draw = 0; draw < draws; draw++) {
                sweep(sampler, caller);
                sampler.copyDraw(kept[chain * draws + draw]);
            }
            seconds[chain] = secondsSince(start);
            steps[chain] = sampler.directionSteps() - stepsBefore;
            sampler.dismissHelpers();
        });
        Marginal[] contrasts = diagnose(kept);
        return new Throughput(
                kept.length,
                Arrays.stream(steps).sum(),
                Arrays.stream(contrasts).mapToDouble(Marginal::essBulk).min().orElseThrow(),
                Arrays.stream(contrasts).mapToDouble(Marginal::rhat).max().orElseThrow(),
                warmup,
                sampling,
                Arrays.stream(seconds).sum(),
                Arrays.stream(running)
                        .map(chain -> Objects.requireNonNull(chain.report()))
                        .toList());
    }

    /** Threads that no chain needs share out the rows. */
    private int helpers() {
        return Math.max(0, threads / chains - 1);
    }

    private double timeChains(ExecutorService pool, IntConsumer job) {
        long start = System.nanoTime();
        new Workers(pool, threads).forEach(chains, () -> job);
        return secondsSince(start);
    }

    private static void sweep(Sampler sampler, Thread caller) {
        Workers.stopIfInterrupted(caller);
        sampler.sweep();
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) * 1e-9;
    }

    private Marginal[] diagnose(double[][] kept) {
        DrawLayout layout = design.layout();
        RowMatrix x = RowMatrix.of(Math.min(PATIENTS, design.rows()), layout.indexCount(), design.index()::get);
        GapDesign gaps = design.gaps();
        TermRows patients = new TermRows(
                x, gaps == null ? null : RowMatrix.of(x.rows(), gaps.columns().columns(), gaps.columns()::get));
        List<double[]> contrasts = new ArrayList<>();
        double[] values = new double[RowMatrix.padded(x.rows())];
        for (DrawLayout comparison : layout.comparisons()) {
            TermSum evaluator = comparison.contrast(Kernels.best());
            double[][] own = new double[x.rows()][kept.length];
            for (int draw = 0; draw < kept.length; draw++) {
                evaluator.set(kept[draw], 0, design.scaling().indexSd(kept[draw], 0));
                evaluator.evaluate(patients, 0, values);
                for (int patient = 0; patient < own.length; patient++) {
                    own[patient][draw] = values[patient];
                }
            }
            Collections.addAll(contrasts, own);
        }
        int[] lengths = new int[chains];
        Arrays.fill(lengths, draws);
        Diagnostics diagnostics = new Diagnostics(lengths);
        return contrasts.stream()
                .map(series -> diagnostics.summarise("", series))
                .toArray(Marginal[]::new);
    }
}

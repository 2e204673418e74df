package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.RowSample;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.PatientPlaces;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.model.Disagreement;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Scores the patients under each chain alone, to find what chains that have not converged disagree about. */
final class ChainComparison {
    private static final double DISPUTED_RHAT = 1.05;
    private static final double FIRM_TBI = 0.8;

    private static final int MOST_PATIENTS = 2000;
    private static final int MOST_DRAWS = 8000;
    private static final int LEAST_LENGTH = 20;

    /** Shorter chains may still be on their way to one place. */
    private static final int LEAST_SETTLED_LENGTH = 500;

    private static final int STRETCHES = 4;
    /** Chains that visit the same places seldom have means that vary this many times as much as their stretches foretell. */
    private static final double SEPARATE_RATIO = 8;
    /** Chains that keep apart leave an ESS of a few for each, however long they run. */
    private static final double MOST_SEPARATE_ESS = 20;

    /** A covariate marks the disputed patients if on average they are above, or below, four in five of the others. */
    private static final double MARKING_RANK = 0.3;

    private final DrawSample sample;
    private final int[] chains;

    private ChainComparison(DrawSample sample) {
        this.sample = sample;
        chains = IntStream.range(0, sample.chains())
                .filter(chain -> sample.length(chain) >= LEAST_LENGTH)
                .toArray();
    }

    /** Null unless two chains are long enough to compare. */
    static @Nullable Disagreement of(
            Scorer pooled, @Nullable Trial trial, Marginal slowest, double[] slowestDraws, Workers workers) {
        ChainComparison comparison = new ChainComparison(pooled.sample());
        return comparison.chains.length < 2
                ? null
                : comparison.compare(pooled.model(), trial, comparison.areSeparate(slowest, slowestDraws), workers);
    }

    private Disagreement compare(FittedModel model, @Nullable Trial trial, boolean separate, Workers workers) {
        double[] average = sample.layout().comparisons().stream()
                .map(each -> sample.column(each.averageEffect().start()))
                .max(Comparator.comparingDouble(this::rhat))
                .orElseThrow();
        double[] averages = byChain(chain -> Moments.mean(part(average, chain)));
        boolean aboutAverage = rhat(average) > DISPUTED_RHAT;
        List<Double> averageByChain = Arrays.stream(averages).boxed().toList();
        if (trial == null) {
            return new Disagreement(separate, aboutAverage, averageByChain, 0, 0, List.of(), "", false, 0, 0);
        }

        int[] rows = RowSample.oneFromEachStretch(trial.size(), MOST_PATIENTS);
        double[][] index = PatientSample.columns(trial, rows);
        List<Scores> scores = Arrays.stream(chains)
                .mapToObj(chain ->
                        new Scorer(sample.ofChain(chain, MOST_DRAWS / chains.length + 1), model).means(index, workers))
                .toList();
        double[] rhats = new double[rows.length];
        int differ = 0;
        int opposed = 0;
        for (int i = 0; i < rows.length; i++) {
            int patient = i;
            rhats[i] = IntStream.range(0, model.scaling().contrasts())
                    .mapToDouble(k -> rhat(
                            scores.stream()
                                    .mapToDouble(each -> each.comparisons[k].contrast.mean[patient])
                                    .toArray(),
                            scores.stream()
                                    .mapToDouble(each -> Math.pow(each.comparisons[k].contrast.sd[patient], 2))
                                    .toArray()))
                    .max()
                    .orElseThrow();
            differ += differ(scores.stream(), patient) ? 1 : 0;
            opposed += differ(scores.stream().filter(each -> each.sureness(patient) >= FIRM_TBI), patient) ? 1 : 0;
        }
        int[] disputed = IntStream.range(0, rows.length)
                .filter(i -> rhats[i] > DISPUTED_RHAT)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -rhats[i]))
                .mapToInt(Integer::intValue)
                .toArray();

        String marker = "";
        double furthest = 0;
        for (int j = 0; disputed.length >= PatientPlaces.MOST_NAMED && j < index.length; j++) {
            double rank = meanRank(index[j], disputed);
            if (Math.abs(rank) > Math.max(MARKING_RANK, Math.abs(furthest))) {
                marker = trial.contrastNames().get(j);
                furthest = rank;
            }
        }
        return new Disagreement(
                separate,
                aboutAverage,
                averageByChain,
                rows.length,
                disputed.length,
                PatientPlaces.numbers(trial, Arrays.stream(disputed).map(i -> rows[i])),
                marker,
                furthest > 0,
                differ,
                opposed);
    }

    private static boolean differ(Stream<Scores> scores, int patient) {
        return scores.mapToInt(each -> each.recommended[patient]).distinct().count() > 1;
    }

    private double rhat(double[] column) {
        return rhat(
                byChain(chain -> Moments.mean(part(column, chain))),
                byChain(chain -> Moments.variance(part(column, chain))));
    }

    /** An analysis of variance, whose units are stretches of the chains. */
    private boolean areSeparate(Marginal slowest, double[] draws) {
        if (sample.total() < (long) LEAST_SETTLED_LENGTH * chains.length
                || !(slowest.essBulk() < MOST_SEPARATE_ESS * chains.length)) {
            return false;
        }
        double between = Moments.variance(byChain(chain -> Moments.mean(part(draws, chain))));
        double within = Moments.mean(byChain(chain -> Moments.variance(stretchMeans(part(draws, chain)))));
        return between > SEPARATE_RATIO * within / STRETCHES;
    }

    private static double[] stretchMeans(double[] draws) {
        int length = draws.length / STRETCHES;
        return IntStream.range(0, STRETCHES)
                .mapToDouble(k -> Moments.mean(Arrays.copyOfRange(draws, k * length, (k + 1) * length)))
                .toArray();
    }

    private static double rhat(double[] means, double[] variances) {
        return Math.sqrt(1 + Moments.variance(means) / Moments.mean(variances));
    }

    /** Where some patients lie among the others, from -1/2 if all are below to 1/2 if all are above. */
    private static double meanRank(double[] values, int[] some) {
        double sum = 0;
        for (int patient : some) {
            for (double value : values) {
                sum += Math.signum(values[patient] - value);
            }
        }
        return sum / (2.0 * some.length * Math.max(some.length, values.length - some.length));
    }

    private double[] byChain(IntToDoubleFunction figure) {
        return Arrays.stream(chains).mapToDouble(figure).toArray();
    }

    private double[] part(double[] column, int chain) {
        return Arrays.copyOfRange(column, sample.start(chain), sample.start(chain) + sample.length(chain));
    }
}

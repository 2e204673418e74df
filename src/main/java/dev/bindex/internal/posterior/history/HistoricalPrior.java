package dev.bindex.internal.posterior.history;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns the posterior of an earlier trial into a prior for the next. */
public final class HistoricalPrior {
    /** With fewer draws than this a posterior's spread cannot be estimated. */
    private static final int LEAST_DRAWS = 100;

    private HistoricalPrior() {}

    /**
     * The prior for {@code next}, on the covariates that the two trials share.
     *
     * @param weight the share of the earlier trial's information to keep, in (0, 1]
     */
    public static Prior from(DrawSample sample, FittedModel model, Encoding encoding, Trial next, double weight) {
        return from(sample, model, encoding, next, Extensions.NONE, weight);
    }

    /** The same for a model with these extensions, whose normal scores decide what a raw unit is worth. */
    public static Prior from(
            DrawSample sample, FittedModel model, Encoding encoding, Trial next, Extensions extensions, double weight) {
        if (!(weight > 0 && weight <= 1)) {
            throw new BadInputException("The prior weight is " + weight + "; it must be above 0 and at most 1.");
        }
        if (sample.size() < LEAST_DRAWS) {
            throw new BadInputException("The earlier fit has " + Labels.count(sample.size(), "draw")
                    + ", and a prior needs at least " + LEAST_DRAWS + ". Extend it with " + Setting.RESUME + ".");
        }
        List<SharedCovariate> index = SharedCovariate.between(encoding, encoding.index(), next.indexNames());
        List<SharedCovariate> main = SharedCovariate.between(encoding, encoding.main(), next.mainNames());
        if (index.isEmpty() && main.isEmpty()) {
            throw new BadInputException("The earlier fit shares no covariate with this trial. Its index has "
                    + Labels.list(sample.layout().indexNames()) + ", and this trial's has "
                    + Labels.list(next.indexNames()) + ". Give matching columns the same names and levels.");
        }
        Prior prior = withDirection(Prior.defaults(), sample, model.scaling(), index, next, extensions, weight);
        if (main.isEmpty()) {
            return prior;
        }
        double[] slopes = LinearisedMainEffects.of(sample, model.scaling(), main, next, extensions);
        return withMainEffects(prior, slopes, model.scaling(), main, weight);
    }

    /**
     * Matches the mean squared cosine about the principal axis. The mean cosine of aligned draws would not do:
     * alignment folds even a uniform posterior into one hemisphere, which would pass for knowledge.
     */
    private static Prior withDirection(
            Prior prior,
            DrawSample sample,
            Scaling earlier,
            List<SharedCovariate> shared,
            Trial next,
            Extensions extensions,
            double weight) {
        int size = shared.size();
        if (size < 2) {
            return prior;
        }
        double[] newSd = new double[size];
        double[] rescale = new double[size];
        for (int k = 0; k < size; k++) {
            double[] values = new double[next.size()];
            next.covariate(shared.get(k).name()).get(values);
            newSd[k] = Math.sqrt(Moments.variance(values));
            if (!(newSd[k] > 0)) {
                throw new BadInputException("Index covariate '" + shared.get(k).name() + "' is constant.");
            }
            ColumnScale before = earlier.index().get(shared.get(k).position());
            ColumnScale now = ColumnScale.of(next, shared.get(k).name(), extensions);
            if (before.normalScores() == null && now.normalScores() == null) {
                rescale[k] = newSd[k] / before.scale();
            } else {
                // The slope of the earlier fit's standardised covariate on the next one's.
                rescale[k] = Arrays.stream(values)
                                .map(raw -> before.standardise(raw) * now.standardise(raw))
                                .sum()
                        / values.length;
                newSd[k] = now.scale();
            }
        }
        double[][] scatter = directionScatter(sample, shared, rescale);
        double[] axis = SymmetricMatrices.leadingAxis(scatter);
        // Rescaling can squeeze a diffuse posterior onto one covariate, which is no knowledge either.
        Arrays.fill(rescale, 1);
        double agreement = Math.min(leadingValue(scatter), leadingValue(directionScatter(sample, shared, rescale)));
        // A covariate new to the index keeps the share of the direction that a flat prior gives it.
        int dimension = next.indexNames().size();
        double concentration = Concentration.withMeanSquaredCosine(agreement * size / dimension, dimension);

        double[] earlierMean = sample.means(0, sample.layout().indexCount());
        double side = 0;
        for (int k = 0; k < size; k++) {
            side += axis[k] * earlierMean[shared.get(k).position()];
        }
        Map<String, Double> coefficients = new HashMap<>();
        for (int k = 0; k < size; k++) {
            coefficients.put(shared.get(k).name(), (side < 0 ? -axis[k] : axis[k]) / newSd[k]);
        }
        return concentration > 0 ? prior.withDirection(coefficients, weight * concentration) : prior;
    }

    private static double[][] directionScatter(DrawSample sample, List<SharedCovariate> shared, double[] rescale) {
        double[][] scatter = new double[rescale.length][rescale.length];
        double[] direction = new double[rescale.length];
        for (int draw = 0; draw < sample.size(); draw++) {
            double[] values = direction(sample.draw(draw), sample.layout());
            Arrays.setAll(direction, k -> values[shared.get(k).position()] * rescale[k]);
            SymmetricMatrices.addOuter(scatter, SymmetricMatrices.unit(direction), 1.0 / sample.size());
        }
        return SymmetricMatrices.mirror(scatter);
    }

    /** The leading index's, unless additive terms make up most of the effect's variance. Then each covariate counts by its line's sd. */
    private static double[] direction(double[] draw, DrawLayout layout) {
        double[] sds = new double[layout.indexCount()];
        for (AdditiveTerm term : layout.additiveTerms()) {
            for (BrokenLine line : term.multiplier() == Multiplier.ONE ? List.<BrokenLine>of() : term.lines()) {
                int first = term.values().start() + line.first();
                double[] values = Arrays.copyOfRange(draw, first, first + line.size());
                sds[line.covariate()] =
                        Math.copySign(Math.sqrt(Moments.variance(values)), values[values.length - 1] - values[0]);
            }
        }
        double effectSd = draw[layout.effectSd().start()];
        return 2 * SmallVectors.dot(sds, sds) > effectSd * effectSd ? sds : draw;
    }

    private static double leadingValue(double[][] scatter) {
        double[] axis = SymmetricMatrices.leadingAxis(scatter);
        return SmallVectors.dot(axis, SymmetricMatrices.times(scatter, axis));
    }

    /** A power prior: the precision is the weighted mean of the posterior's and the default prior's. */
    private static Prior withMainEffects(
            Prior prior, double[] slopes, Scaling earlier, List<SharedCovariate> shared, double weight) {
        int size = shared.size();
        double[] mean = new double[size];
        Arrays.setAll(
                mean,
                k -> Moments.mean(IntStream.range(0, slopes.length / size)
                        .mapToDouble(draw -> slopes[draw * size + k])
                        .toArray()));
        double[][] posterior = SymmetricMatrices.scatter(slopes, size, 0, mean);
        for (double[] row : posterior) {
            Arrays.setAll(row, j -> row[j] / weight);
        }
        double[][] precision = SymmetricMatrices.inverse(posterior);
        double[] pull = SymmetricMatrices.times(precision, mean);
        double defaultSd = MainPrior.EFFECT_SD * earlier.outcomeScale();
        for (int k = 0; k < size; k++) {
            if (precision[k][k] == 0) {
                throw new BadInputException("The earlier fit has too few distinct draws to give a prior on '"
                        + shared.get(k).name() + "'. Extend it with " + Setting.RESUME + ".");
            }
            precision[k][k] += (1 - weight) / (defaultSd * defaultSd);
        }
        double[][] covariance = SymmetricMatrices.inverse(precision);
        double[] centre = SymmetricMatrices.times(covariance, pull);

        List<String> names = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            ColumnScale column = earlier.main().get(shared.get(k).position());
            names.add(shared.get(k).name());
            centre[k] /= column.scale();
            for (int j = 0; j < size; j++) {
                covariance[k][j] /= column.scale();
                covariance[j][k] /= column.scale();
            }
        }
        return prior.withMainEffects(names, centre, covariance);
    }
}

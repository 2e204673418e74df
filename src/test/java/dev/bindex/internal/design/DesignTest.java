package dev.bindex.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.MadeTrial;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignTest {
    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, 40).mapToDouble(value).toArray();
    }

    private static Trial.Builder trial() {
        return Trial.builder()
                .outcome(column(i -> i % 3))
                .treated(column(i -> i % 2))
                .index("age", column(i -> 30 + i))
                .index("dose", column(i -> 100 * Math.sin(i)));
    }

    private static Design design(Trial.Builder trial, Family family, Prior prior) {
        return Design.of(trial.build(), new ModelSettings(family, Method.EXACT, 11, 0, 1, 0, prior, true));
    }

    private static void refused(Trial.Builder trial, Family family, String cause) {
        assertThatThrownBy(() -> design(trial, family, Prior.defaults()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void namesWhatIsWrongWithATrial() {
        refused(trial().outcome(column(i -> 1)), Family.BINOMIAL, "only one value");
        refused(trial(), Family.BINOMIAL, "row 3; a binomial outcome must be 0 or 1");
        refused(trial().outcome(column(i -> 5 - i)), Family.POISSON, "row 7; a count cannot be negative");
        refused(trial().outcome(column(i -> i / 2.0)), Family.POISSON, "whole number");
        refused(trial().treated(column(i -> 1)), Family.GAUSSIAN, "control arm is empty");
        refused(trial().exposure(column(i -> 1)), Family.GAUSSIAN, "only to a Poisson");
        refused(trial().index("site", column(i -> 0.1)), Family.GAUSSIAN, "'site' is constant");
        refused(trial().index("huge", column(i -> 1e200 * i)), Family.GAUSSIAN, "too large");
        refused(
                trial().index("months", column(i -> 12 * i)).index("last", column(Math::cos)),
                Family.GAUSSIAN,
                "'months' is collinear with 'age'.");
        refused(
                Trial.builder()
                        .outcome(new double[] {0, 1})
                        .treated(new double[] {0, 1})
                        .index("a", new double[] {1, 2}),
                Family.BINOMIAL,
                "Too few rows");
        assertThatThrownBy(() -> trial().index("x", column(i -> 1.0 / i)))
                .hasMessageContaining("'x' is Infinity in row 1");
        assertThatThrownBy(() ->
                        design(trial(), Family.GAUSSIAN, Prior.defaults().withDirection(Map.of("sex", 1.0), 5)))
                .hasMessageContaining("'sex', which is not an index covariate");
    }

    @Test
    void priorsInRawUnitsDescribeTheSameFunctionOnTheModelsScale() {
        Prior prior = Prior.defaults()
                .withDirection(Map.of("age", 2.0, "dose", -1.0), 50)
                .withMainEffects(
                        List.of("age", Trial.INTERCEPT), new double[] {0.1, 3}, new double[][] {{0.04, 0.1}, {0.1, 9}});
        Design design = design(trial(), Family.GAUSSIAN, prior);
        ColumnScale age = design.scaling().index().get(0);
        double[] centre = design.directionPrior().centre();
        assertThat(centre[0] / age.scale())
                .isCloseTo(-2 * centre[1] / design.scaling().index().get(1).scale(), within(1e-12));

        double slope = 0.3;
        double intercept = 1;
        double sd = design.scaling().outcomeScale();
        double[] m = {
            (intercept + slope * age.centre() - design.scaling().outcomeCentre()) / sd, slope * age.scale() / sd, 5
        };
        double quadratic = (9 * 0.2 * 0.2 - 2 * 0.1 * 0.2 * -2 + 0.04 * 4) / (0.04 * 9 - 0.01);
        assertThat(design.mainPrior().addGradient(m, MainPrior.EFFECT_SD, new double[3]))
                .isCloseTo(-0.5 * (quadratic + 4), within(1e-9));
    }

    /** Shared, sparse and BLAS-wide main effects, over several chunks. */
    @ParameterizedTest
    @CsvSource({"3,0,true", "3,12,false", "130,3,false"})
    void storedMainEffectsActLikeTheDenseMatrix(int covariates, int sites, boolean binary) {
        MadeTrial made = new MadeTrial(Family.BINOMIAL, 2100, covariates);
        made.sites = sites;
        made.binaryCovariates = binary;
        Trial trial = made.build(1);
        Design design = Design.of(trial, ModelSettings.defaults(Family.BINOMIAL, Method.EXACT, 1));
        ChainContext context = Samplers.of(design).context(0);
        Parameters point = new Parameters(design);
        Arrays.setAll(point.m, j -> 0.2 * Math.cos(j));
        int q = point.m.length;
        double[] gradient = new double[q];
        double[] gram = new double[q * q];
        for (int i = 0; i < trial.size(); i++) {
            double[] v = new double[q];
            v[0] = 1;
            for (int j = 1; j < q; j++) {
                ColumnScale column = design.scaling().main().get(j - 1);
                v[j] = column.standardise(trial.covariate(column.name()).get(i));
            }
            double mu = 1 / (1 + Math.exp(-SmallVectors.dot(v, point.m)));
            SmallVectors.addScaled(trial.outcome().get(i) - mu, v, gradient);
            for (int j = 0; j < q; j++) {
                for (int k = 0; k <= j; k++) {
                    gram[j * q + k] += mu * (1 - mu) * v[j] * v[k];
                }
            }
        }
        context.likelihood().moveTo(point);
        assertThat(context.likelihood().gradient()).containsExactly(gradient, within(1e-9));
        assertThat(WeightedGram.ofMain(context).compute(context.likelihood().weight()))
                .containsExactly(gram, within(1e-9));
        assertThat(design.distinctRows().matrix().rows()).isEqualTo(binary ? 8 : 2100);
    }
}

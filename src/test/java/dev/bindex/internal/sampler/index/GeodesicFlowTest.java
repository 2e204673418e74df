package dev.bindex.internal.sampler.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Trajectories for a log likelihood that is linear in the index's coefficients, on strongly correlated covariates. */
class GeodesicFlowTest {
    private static final int P = 8;

    private static ChainContext context(Prior prior) {
        SplittableRandom random = new SplittableRandom(1);
        double[] shared = random.doubles(100).toArray();
        Trial.Builder trial = Trial.builder()
                .outcome(random.doubles(100).toArray())
                .treated(IntStream.range(0, 100).mapToDouble(i -> i % 2).toArray());
        for (int j = 0; j < P; j++) {
            trial.index(
                    "x" + j,
                    Arrays.stream(shared)
                            .map(z -> z + 0.4 * random.nextDouble())
                            .toArray());
        }
        return Samplers.of(Design.of(
                        trial.build(), new ModelSettings(Family.GAUSSIAN, Method.EXACT, 11, 0, 1, 0, prior, true)))
                .context(0);
    }

    /** Moves the direction, and returns the change in the log density of it and its velocity. */
    private static double follow(
            ChainContext context, GeodesicFlow flow, IndexParameters at, double[] pull, double step, int steps) {
        flow.start(at, 1);
        double before = logDensity(context, at.beta, pull) - flow.energy();
        for (int k = 0; k < steps; k++) {
            flow.drift(step / 2);
            flow.kick(step, pull.clone(), 1 / flow.indexSd());
            flow.drift(step / 2);
        }
        flow.direction(at.beta);
        return logDensity(context, at.beta, pull) - flow.energy() - before;
    }

    private static double logDensity(ChainContext context, double[] beta, double[] pull) {
        return SmallVectors.dot(pull, beta) / context.design().scaling().indexSd(beta, 0)
                + context.directionPrior().logAxialDensity(beta);
    }

    private static GeodesicFlow flow(ChainContext context) {
        return new GeodesicFlow(context, 0, 30, 1, List.of(new Parameters(context.design())));
    }

    @Test
    void smallStepsKeepTheEnergy() {
        ChainContext context = context(Prior.defaults().withDirection(Map.of("x1", 1.0, "x2", -1.0), 4));
        IndexParameters at = new Parameters(context.design()).leading();
        double[] pull = new SplittableRandom(2).doubles(P, -3, 3).toArray();
        for (int trajectory = 0; trajectory < 10; trajectory++) {
            double[] from = at.beta.clone();
            assertThat(follow(context, flow(context), at, pull, 0.002, 1000)).isCloseTo(0, within(1e-3));
            assertThat(Math.abs(SmallVectors.dot(from, at.beta))).isLessThan(0.999);
        }
    }

    /** Uniform on the sphere of z, the squared sum of beta would average about a tenth of what it should. */
    @Test
    void withNoDataBetaIsUniform() {
        ChainContext context = context(Prior.defaults());
        GeodesicFlow flow = flow(context);
        IndexParameters at = new Parameters(context.design()).leading();
        int draws = 20_000;
        double squaredSum = 0;
        for (int draw = 0; draw < draws; draw++) {
            IndexParameters next = at.copy();
            at = context.random().accepts(follow(context, flow, next, new double[P], 0.6, 6)) ? next : at;
            squaredSum += Math.pow(SmallVectors.sum(at.beta), 2) / draws;
        }
        assertThat(squaredSum).isCloseTo(1, within(0.08));
    }
}

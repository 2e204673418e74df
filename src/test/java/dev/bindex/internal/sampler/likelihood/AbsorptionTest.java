package dev.bindex.internal.sampler.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.study.GroupedTrial;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.util.List;
import org.junit.jupiter.api.Test;

/** For normal errors, what the intercepts absorb must be what integrating them out gives, by the dense covariance. */
class AbsorptionTest {
    private static final int BASIS = 8;

    private final Design design = Design.of(
            GroupedTrial.CHANGING_VISITS.simulate(Family.GAUSSIAN, 12, 1),
            new ModelSettings(Family.GAUSSIAN, Method.EXACT, BASIS, 0, 1, 0, Prior.defaults(), true));
    private final ChainContext context = Samplers.of(design).context(0);
    private final Likelihood likelihood = context.likelihood();
    private final Parameters point = new Parameters(design);
    private final Absorption absorption = new Absorption(design, 0);

    AbsorptionTest() {
        context.random().fillNormal(point.intercepts[0]);
        context.random().fillDirection(point.leading().beta);
        point.groupSd[0] = 0.8;
        point.family[0] = 0.3;
        absorption.use(new Surrogate(context, List.of(point)));
        likelihood.absorbInto(absorption, point);
    }

    /** Of an outcome with these other terms, times phi. The rows of a group are six in a run. */
    private double marginal(double[] terms) {
        int n = design.rows();
        Cholesky covariance = new Cholesky(n, false);
        double[] residual = new double[n];
        for (int i = 0; i < n; i++) {
            residual[i] = design.outcome()[0][i] - terms[i];
            for (int j = 0; j <= i; j++) {
                covariance.matrix()[i * n + j] = (i == j ? 1 : 0) + (i / 6 == j / 6 ? 0.8 * 0.8 / 0.3 : 0);
            }
        }
        covariance.factor();
        covariance.solveLower(residual);
        return -0.5 * SmallVectors.dot(residual, residual);
    }

    @Test
    void theMainEffectsSeeTheMarginalLikelihoodAndItsGradient() {
        double[] m = {0.4, -0.7, 0.2};
        double before = likelihood.value();
        double change = likelihood.tryMain(m) - before;
        double slope = likelihood.candidateGradient()[1];
        double[] terms = absorption.terms[0].clone();
        assertThat(change).isCloseTo(marginal(terms) - marginal(new double[terms.length]), within(1e-9));
        m[1] += 1e-6;
        assertThat(slope).isCloseTo((likelihood.tryMain(m) - before - change) / 1e-6, within(1e-3));
    }

    @Test
    void soDoACurvesStatistics() {
        IndexDesign index = design.indexTerms().get(0);
        MomentPass whole = new MomentPass(context, index, index.patientRows());
        for (int i = 0; i < design.rows(); i++) {
            whole.weight[0][i] =
                    design.contrasts().of(0)[0][i] * design.contrasts().of(0)[0][i];
            whole.response[0][i] = design.contrasts().of(0)[0][i] * design.outcome()[0][i];
        }
        AbsorbedPass absorbed = new AbsorbedPass(context, index, index.patientRows(), whole, absorption);
        absorbed.refresh();
        double[] beta = point.leading().beta;
        CurveStatistics statistics = new CurveStatistics(BASIS);
        whole.compute(beta, statistics);
        absorbed.subtract(beta, 1 / index.indexSd(beta), 0, statistics);

        double[] gamma = new double[BASIS];
        context.random().fillNormal(gamma);
        likelihood.tryContrast(beta, gamma);
        assertThat(statistics.logLikelihood(gamma))
                .isCloseTo(marginal(absorption.terms[0]) - marginal(new double[design.rows()]), within(1e-9));
        assertThat(reduced(statistics)).isCloseTo(denseMarginal(statistics), within(1e-9));
    }

    private double reduced(CurveStatistics statistics) {
        CurveMarginal marginal = new CurveMarginal(new CurvePrior(design.basis()));
        marginal.reduce(statistics, 0.7);
        return marginal.logDensity(0.2);
    }

    /** Along the prior's axes in units of their sds, where the prior is standard normal. */
    private double denseMarginal(CurveStatistics statistics) {
        CurvePrior prior = new CurvePrior(design.basis());
        Cholesky precision = new Cholesky(BASIS, false);
        double[] b = new double[BASIS];
        double[] product = new double[BASIS];
        for (int i = 0; i < BASIS; i++) {
            b[i] = prior.sd(i, 0.2, 0.7) * SmallVectors.dot(prior.axis(i), statistics.b);
            statistics.multiply(prior.axis(i), product);
            for (int j = 0; j <= i; j++) {
                precision.matrix()[i * BASIS + j] = (i == j ? 1 : 0)
                        + prior.sd(i, 0.2, 0.7) * prior.sd(j, 0.2, 0.7) * SmallVectors.dot(prior.axis(j), product);
            }
        }
        precision.factor();
        precision.solveLower(b);
        return 0.5 * (SmallVectors.dot(b, b) - precision.logDeterminant());
    }
}

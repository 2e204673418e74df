package dev.bindex.internal.sampler.start;

import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.MomentPass;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.function.Predicate;

/** Maximises the penalised likelihood from a point, one block of parameters at a time. It moves the likelihood. */
public final class ModeFinder {
    private static final int BRIEF_CYCLES = 10;
    private static final int MAX_CYCLES = 100;
    private static final int MAX_STEPS = 200;
    private static final int SETTLING_ROUNDS = 8;
    private static final double TOLERANCE = 1e-3;
    private static final double LEAST_GAIN = 0.03;

    private final ChainContext context;
    private final Likelihood likelihood;
    private final Parameters point;
    private final MainScoring main;
    private final CurveScoring curve;
    private final DirectionScoring direction;
    private final FamilyLikelihood family;

    public ModeFinder(ChainContext context) {
        this.context = context;
        likelihood = context.likelihood();
        point = new Parameters(context.design());
        main = new MainScoring(context);
        curve = new CurveScoring(context);
        MomentPass scratch = curve.working();
        direction = new DirectionScoring(context, point, scratch.response, scratch.weight);
        family = context.likelihood().family();
    }

    /** The fit of the main effects alone. */
    public Parameters withoutEffect() {
        point.set(new Parameters(context.design()));
        likelihood.moveTo(point);
        point.m[0] = context.design()
                .family()
                .initialIntercept(total(context.design().outcome()), total(likelihood.weight()));
        main.score(point.m, point.dispersion(), TOLERANCE, MAX_STEPS);
        likelihood.moveTo(point);
        for (int round = 0; round < SETTLING_ROUNDS && family.settle(point.family, likelihood); round++) {
            main.score(point.m, point.dispersion(), TOLERANCE, MAX_STEPS);
            likelihood.moveTo(point);
        }
        family.maximise(point.family, likelihood.value());
        return point.copy();
    }

    private static double total(double[][] values) {
        double sum = 0;
        for (double[] chunk : values) {
            for (double value : chunk) {
                sum += value;
            }
        }
        return sum;
    }

    /** The best curve and main effects for the start's direction, with m then moved by a normal draw of this many sds. */
    public Parameters alongDirection(Parameters start, double ridge, double scatter) {
        point.set(start);
        family.use(point.family);
        likelihood.setOffset(point.m);
        fitCurveAndMain(ridge, MAX_STEPS);
        family.maximise(point.family, likelihood.tryMain(point.m));
        double[] noise = new double[point.m.length];
        context.random().fillNormal(noise);
        main.information().solveUpper(noise);
        SmallVectors.addScaled(scatter, noise, point.m);
        return point.copy();
    }

    /** The mode above a point. */
    public Mode maximise(Parameters start, double ridge) {
        return maximise(start, ridge, true, beta -> false);
    }

    /** A short maximise with the main effects held still, given up on reaching a known direction. */
    Mode searchBriefly(Parameters start, double ridge, Predicate<double[]> known) {
        return maximise(start, ridge, false, known);
    }

    private Mode maximise(Parameters start, double ridge, boolean thorough, Predicate<double[]> known) {
        point.set(start);
        family.use(point.family);
        likelihood.setOffset(point.m);
        double logDensity = Double.NEGATIVE_INFINITY;
        for (int cycle = 1; ; cycle++) {
            if (thorough) {
                fitCurveAndMain(ridge, 1);
            } else {
                curve.score(point.leading().beta, point.leading().gamma, point.dispersion(), ridge, TOLERANCE, 1);
            }
            double reached = family.maximise(point.family, direction.step())
                    + main.logPrior(point.m)
                    - 0.5 * ridge * SmallVectors.dot(point.leading().gamma, point.leading().gamma)
                    + context.directionPrior().logAxialDensity(point.leading().beta);
            if (cycle == (thorough ? MAX_CYCLES : BRIEF_CYCLES)
                    || !(reached > logDensity + LEAST_GAIN)
                    || known.test(point.leading().beta)) {
                return new Mode(point.copy(), reached, direction.information().inverse());
            }
            logDensity = reached;
        }
    }

    private void fitCurveAndMain(double ridge, int steps) {
        curve.score(point.leading().beta, point.leading().gamma, point.dispersion(), ridge, TOLERANCE, steps);
        likelihood.setContrast(point.leading().beta, point.leading().gamma);
        main.score(point.m, point.dispersion(), TOLERANCE, steps);
        likelihood.setOffset(point.m);
    }

    /** A vector over the rows that is free between searches. */
    double[][] scratch() {
        return curve.working().response;
    }
}

package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.numeric.NormalLeapfrog;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The cut points in one chain. They move together by Hamiltonian Monte Carlo. Levels with few patients are far from
 * normal, and get more and shorter steps.
 */
final class CutSteps extends FamilyLikelihood {
    private static final double SHORTEST_TURN = 1.2;
    private static final double LONGEST_TURN = 2;
    private static final int MOST_STEPS = 6;

    /** No gap grows or shrinks by more than e to this power in a step of scoring. */
    private static final double LONGEST_SCORING_STEP = 0.7;

    /** A squared distance from the mode, in sds for each gap, that no draw of the posterior has. */
    private static final double STRANDED = 16;

    private static final int SCORING_STEPS = 3;

    private final CutPoints points;
    private final OrdinalPass pass;
    private final CutConditional conditional;
    private final Randomness random;
    private final int[][] cutsBelow;
    private final double[][] below;
    private final double[][] above;
    private final double[] belowLevel;
    private final double[] aboveLevel;
    private final Cholesky mass;
    private final Cholesky information;
    private final double[] logGaps;
    private final NormalLeapfrog leapfrog;
    private final double[] gradient;
    private final double[] whitened;
    private final int steps;
    private Acceptance acceptance;

    CutSteps(CutPoints points, OutcomeRows rows, Kernels kernels, Randomness random) {
        super(rows);
        this.points = points;
        this.random = random;
        acceptance = new Acceptance(random);
        pass = new OrdinalPass(kernels);
        conditional = new CutConditional(points, rows, kernels);
        cutsBelow = new int[rows.shape().chunks()][];
        Arrays.setAll(
                cutsBelow,
                chunk -> Arrays.stream(rows.outcome()[chunk], 0, rows.shape().rowsIn(chunk))
                        .mapToInt(points::cutsBelow)
                        .toArray());
        below = rows.shape().newVector();
        above = rows.shape().newVector();
        belowLevel = new double[points.count() + 1];
        aboveLevel = new double[points.count() + 1];
        int gaps = points.count() - 1;
        mass = new Cholesky(gaps, false);
        information = new Cholesky(gaps, false);
        leapfrog = new NormalLeapfrog(gaps, mass, conditional, random);
        logGaps = leapfrog.position;
        gradient = leapfrog.gradient;
        whitened = new double[gaps];
        double skew = IntStream.range(0, gaps)
                .mapToDouble(gap -> 1.0 / conditional.patientsIn(gap))
                .sum();
        steps = (int) Math.min(MOST_STEPS, 2 + Math.sqrt(2 * skew));
    }

    @Override
    public void use(double[] parameters) {
        for (int cut = 0; cut < points.count(); cut++) {
            belowLevel[cut + 1] = Math.exp(points.cut(parameters, cut));
            aboveLevel[cut] = 1 / belowLevel[cut + 1];
        }
        for (int chunk = 0; chunk < below.length; chunk++) {
            int[] level = cutsBelow[chunk];
            double[] lower = below[chunk];
            double[] higher = above[chunk];
            for (int i = 0; i < level.length; i++) {
                lower[i] = belowLevel[level[i]];
                higher[i] = aboveLevel[level[i]];
            }
        }
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        return pass.run(below[chunk], above[chunk], eta, cutsBelow[chunk].length, score, weight, lanes);
    }

    @Override
    public double pass(int number, float[] y, Strip strip) {
        narrow(below, number, strip, strip.first);
        narrow(above, number, strip, strip.second);
        return OrdinalPass.run(strip);
    }

    @Override
    public void tune(double[] parameters, Current current) {
        conditional.given(current);
        startAt(parameters);
        conditional.factorInformation(mass);
    }

    @Override
    public void decideWith(Supplier<Acceptance> decisions) {
        acceptance = decisions.get();
    }

    @Override
    public void draw(double[] parameters, Current current, boolean adapting) {
        if (logGaps.length == 0) {
            return;
        }
        conditional.given(current);
        startAt(parameters);
        conditional.gradient(gradient);
        if (adapting && isStranded()) {
            settle(parameters, current);
            return;
        }
        double turn =
                (SHORTEST_TURN + (LONGEST_TURN - SHORTEST_TURN) * random.uniform()) / steps * ShortStep.factor(random);
        if (acceptance.accepts(leapfrog.follow(conditional.logDensity(), turn, steps))) {
            take(parameters, current);
        }
    }

    @Override
    public boolean settle(double[] parameters, Current current) {
        if (logGaps.length == 0) {
            return false;
        }
        conditional.given(current);
        startAt(parameters);
        for (int step = 0; step < SCORING_STEPS; step++) {
            conditional.factorInformation(information);
            conditional.gradient(gradient);
            information.solve(gradient);
            double longest = LONGEST_SCORING_STEP;
            for (double move : gradient) {
                longest = Math.max(longest, Math.abs(move));
            }
            SmallVectors.addScaled(LONGEST_SCORING_STEP / longest, gradient, logGaps);
            conditional.moveTo(logGaps);
        }
        take(parameters, current);
        return true;
    }

    @Override
    public double maximise(double[] parameters, double value) {
        startAt(parameters);
        return value + conditional.gapTerms();
    }

    private void startAt(double[] parameters) {
        for (int gap = 0; gap < logGaps.length; gap++) {
            logGaps[gap] = Math.log(parameters[gap + 1] - parameters[gap]);
        }
        conditional.moveTo(logGaps);
    }

    private boolean isStranded() {
        SmallVectors.copy(gradient, whitened);
        mass.solveLower(whitened);
        return SmallVectors.dot(whitened, whitened) > STRANDED * (1 + logGaps.length);
    }

    private void take(double[] parameters, Current current) {
        SmallVectors.copy(conditional.cuts, parameters);
        use(parameters);
        current.reevaluate();
    }
}

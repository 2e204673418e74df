package dev.bindex.internal.sampler.start;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.core.ChainContext;
import dev.bindex.internal.sampler.core.Likelihood;
import dev.bindex.internal.sampler.core.MomentPass;
import dev.bindex.internal.sampler.core.Parameters;
import dev.bindex.internal.sampler.core.VarianceStep;
import dev.bindex.model.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Climbs the penalised likelihood from several directions, one block of parameters at a time. It moves the likelihood. */
public final class ModeSearch {
    private static final int RANDOM_STARTS = 10;

    /** Every start gets a few cycles, and only the highest go on to converge. */
    private static final int SCOUTING_CYCLES = 5;

    private static final int FINALISTS = 5;
    private static final int MAX_CYCLES = 100;
    private static final int MAX_STEPS = 200;
    private static final double TOLERANCE = 1e-3;
    private static final double LEAST_GAIN = 0.02;

    /**
     * A peak of the penalised likelihood.
     *
     * @param directionCovariance the inverse information of beta there, p by p
     */
    @SuppressWarnings("ArrayRecordComponent") // Made for this record and never changed.
    public record Mode(Parameters point, double height, double[] directionCovariance) {}

    private final ChainContext context;
    private final Likelihood likelihood;
    private final Parameters point;
    private final MainScoring main;
    private final CurveScoring curve;
    private final DirectionScoring direction;
    private final VarianceStep variance;

    public ModeSearch(ChainContext context) {
        this.context = context;
        likelihood = context.likelihood();
        point = new Parameters(context.design());
        main = new MainScoring(context);
        curve = new CurveScoring(context);
        MomentPass scratch = curve.working();
        direction = new DirectionScoring(context, point, scratch.response, scratch.weight);
        variance = new VarianceStep(context);
    }

    /** The fit of the main effects alone. */
    public Parameters withoutEffect() {
        point.set(new Parameters(context.design()));
        likelihood.moveTo(point);
        if (context.design().settings().family() == Family.POISSON) {
            point.m[0] = logCrudeRate();
        }
        main.score(point.m, point.phi, TOLERANCE, MAX_STEPS);
        variance.maximise(point, likelihood.moveTo(point));
        return point.copy();
    }

    /** At zero parameters a Poisson weight is the exposure. Scoring from there would gain only one log unit a step. */
    private double logCrudeRate() {
        Design design = context.design();
        double events =
                Arrays.stream(design.outcome()).flatMapToDouble(Arrays::stream).sum();
        return Math.log(events
                / Arrays.stream(likelihood.weight())
                        .flatMapToDouble(Arrays::stream)
                        .sum());
    }

    /** The best curve and main effects for the start's direction, with m then moved by a normal draw of this many sds. */
    public Parameters alongDirection(Parameters start, double ridge, double scatter) {
        point.set(start);
        likelihood.moveTo(point);
        fitCurveAndMain(ridge, MAX_STEPS);
        double[] noise = new double[point.m.length];
        context.random().fillNormal(noise);
        main.information().solveUpper(noise);
        SmallVectors.addScaled(scatter, noise, point.m);
        return point.copy();
    }

    /** Distinct peaks, highest first, from random directions, moment estimates and the prior's centre. */
    public List<Mode> search(double ridge) {
        Parameters start = withoutEffect();
        List<double[]> directions = MomentDirections.of(context, curve.working().response);
        if (context.directionPrior().concentration() > 0) {
            directions.add(context.directionPrior().centre());
        }
        for (int i = 0; i < RANDOM_STARTS; i++) {
            directions.add(new double[context.indexCount()]);
            context.random().fillDirection(directions.get(directions.size() - 1));
        }
        List<Mode> scouts = new ArrayList<>();
        for (double[] beta : context.indexCount() == 1 ? List.of(new double[] {1}) : directions) {
            SmallVectors.copy(beta, start.beta);
            scouts.add(climb(start, ridge, SCOUTING_CYCLES));
        }
        return distinct(distinct(scouts).stream()
                .limit(FINALISTS)
                .map(scout -> climb(scout.point(), ridge))
                .toList());
    }

    /** The peak above a point. */
    public Mode climb(Parameters start, double ridge) {
        return climb(start, ridge, MAX_CYCLES);
    }

    private Mode climb(Parameters start, double ridge, int cycles) {
        point.set(start);
        likelihood.moveTo(point);
        double height = Double.NEGATIVE_INFINITY;
        for (int cycle = 1; ; cycle++) {
            double reached = fitCurveAndMain(ridge, 1);
            boolean finished = cycle > cycles || !(reached > height + LEAST_GAIN);
            height = reached;
            if (finished) {
                return new Mode(point.copy(), height, direction.information().inverse());
            }
            if (context.indexCount() > 1) {
                direction.step();
            }
        }
    }

    private double fitCurveAndMain(double ridge, int steps) {
        curve.score(point.beta, point.gamma, point.phi, ridge, TOLERANCE, steps);
        likelihood.setContrast(point.beta, point.gamma);
        main.score(point.m, point.phi, TOLERANCE, steps);
        likelihood.tryMain(point.m);
        likelihood.accept();
        return variance.maximise(point, likelihood.value())
                + main.logPrior(point.m)
                - 0.5 * ridge * SmallVectors.dot(point.gamma, point.gamma)
                + context.directionPrior().logAxialDensity(point.beta);
    }

    /** Drops each peak that lies within about a standard error, along each axis, of a higher one. */
    private static List<Mode> distinct(List<Mode> modes) {
        List<Mode> kept = new ArrayList<>();
        modes.stream()
                .sorted(Comparator.comparingDouble(Mode::height).reversed())
                .forEachOrdered(mode -> {
                    if (kept.stream().noneMatch(higher -> isNear(higher, mode.point().beta))) {
                        kept.add(mode);
                    }
                });
        return kept;
    }

    private static boolean isNear(Mode mode, double[] beta) {
        double spread = 0;
        for (int j = 0; j < beta.length; j++) {
            spread += mode.directionCovariance()[j * beta.length + j];
        }
        double cosine = SmallVectors.dot(mode.point().beta, beta);
        return 1 - cosine * cosine <= spread;
    }
}

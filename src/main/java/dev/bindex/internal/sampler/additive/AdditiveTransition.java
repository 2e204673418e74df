package dev.bindex.internal.sampler.additive;

import static dev.bindex.internal.sampler.state.AdditiveParameters.ABSENT;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.AdditivePrior;
import dev.bindex.internal.term.Multiplier;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The update of the additive terms, by a surrogate transition. The proposal is a walk that redraws one line after another, and
 * it is accepted on the change in the ratio of the true to the surrogate posterior. The more lines it redraws, the more the
 * surrogate's errors add up, so warm-up tunes their share.
 */
public final class AdditiveTransition implements Move {
    /** A walk takes every line from a share of 1 on. Going further keeps a few rejections from cutting that. */
    private static final StepSize.Range SHARE = new StepSize.Range(1, 0.55, 1.5);

    private static final int MOST_WALKS = 4;
    private static final StepSize.Range SHORT_SCALE = new StepSize.Range(0.5, 0.5, 1);

    /** While the surrogate is good, a short transition is needed only now and then, to free a chain from a tail. */
    private static final double SHORT_CHANCE = 0.1;

    /** A gain in log density of this, plus 1 for each line, is no chance event: the chain is still far from the posterior. */
    private static final double CLIMB = 25;

    private static final int MOST_HALVINGS = 6;

    /** Curves that are only in the main effect mix in one walk and hardly bear on the contrast, so they move in this share of the scans. */
    private static final double MAIN_CHANCE = 0.4;

    /** The grouping whose intercepts follow the lines. */
    public record Followers(int grouping, Absorption intercepts) {}

    private final Likelihood likelihood;
    private final Randomness random;
    private final MainPrior mainPrior;
    private final AdditiveSurrogate surrogate;
    private final LineConditional[] lines;
    private final @Nullable Followers followers;
    private final boolean warmingUp;
    private final double chance;
    private final StepSize share;
    private final StepSize shortScale;

    /** For each term and number of shapes, how many such lines of the proposal are absent, and then have each shape. */
    private final int[][][] counts;

    private final AdditiveParameters[] proposed;
    private final double[] mainShift;
    private final double[] interceptShift;
    private final double[] m;
    private final double[] intercepts;
    private final double[] unusedGradient;

    /** Its decisions are counted as {@code name.shape}, {@code name.correction} and {@code name.short_correction}. */
    public AdditiveTransition(
            ChainContext context,
            Surrogate frozen,
            @Nullable Followers followers,
            boolean warmingUp,
            Ledger ledger,
            String name) {
        this.followers = followers;
        this.warmingUp = warmingUp;
        likelihood = context.likelihood();
        random = context.random();
        mainPrior = context.design().mainPrior();
        Extensions extensions = context.design().settings().extensions();
        chance = extensions.hasOneIndex() && extensions.prognosticIndices() == 0 ? MAIN_CHANCE : 1;
        share = ledger.stepSize(name + ".correction", SHARE);
        shortScale = ledger.stepSize(name + ".short_correction", SHORT_SCALE);
        surrogate = new AdditiveSurrogate(context, frozen, followers == null ? null : followers.intercepts());
        lines = surrogate.lines().stream()
                .map(line -> new LineConditional(line, context.random(), ledger.acceptance(name + ".shape")))
                .toArray(LineConditional[]::new);
        proposed = new Parameters(context.design()).additive;
        int kinds = AdditivePrior.Shape.values().length + 1;
        counts = new int[proposed.length][kinds][kinds];
        m = new double[context.design().main().size()];
        mainShift = new double[m.length];
        unusedGradient = new double[m.length];
        intercepts = new double
                [followers == null ? 0 : followers.intercepts().groups().count()];
        interceptShift = new double[intercepts.length];
    }

    @Override
    public void run(Parameters point) {
        if (chance < 1 && random.uniform() > chance) {
            return;
        }
        int length = (int) Math.min(lines.length, Math.ceil(share.value() * lines.length));
        long walks = Math.min(MOST_WALKS, Math.round((double) lines.length / length));
        for (int k = 0; k < walks; k++) {
            transition(point, length, 0, share.acceptance());
        }
        if (share.value() < SHARE.targetAcceptance() || random.uniform() < SHORT_CHANCE) {
            double scale = shortScale.value() * ShortStep.factor(random);
            transition(point, lines.length, scale, shortScale.acceptance());
        }
    }

    /** Redraws so many lines; or, with a scale above 0, moves those that are present a part of the way. */
    private void transition(Parameters point, int length, double scale, Acceptance decision) {
        start(point);
        double phi = point.dispersion();
        // A stretch of the circle of lines, in either direction, is as likely as its reverse.
        int at = (int) (random.uniform() * lines.length);
        int step = random.uniform() < 0.5 ? 1 : lines.length - 1;
        double gain = 0;
        for (int k = 0; k < length; k++, at = (at + step) % lines.length) {
            LineConditional each = lines[at];
            AdditiveParameters term = proposed[each.line.term()];
            gain += scale > 0
                    ? each.nudge(surrogate, term, phi, Math.sqrt(1 - scale * scale))
                    : each.redraw(surrogate, term, phi, countsOf(each), null);
        }
        if (gain == 0) {
            decision.count(true); // Every line that it met was absent, and still is.
            return;
        }
        surrogate.finish(mainShift, interceptShift);
        double trueGain = evaluate(point);
        if (decision.accepts(trueGain - gain / phi) || (warmingUp && climbs(point, trueGain, gain / phi))) {
            accept(point);
        }
    }

    /** The move that lets the leading index, of one curve, and a line of the contrast take over from each other. */
    public Move handingOver(ChainContext context, ChainTerm index, Acceptance decision) {
        CurveRay ray = new CurveRay(context, index);
        Map<Integer, LineConditional> ofContrast = Stream.of(lines)
                .filter(each -> each.line.design().term().multiplier() != Multiplier.ONE)
                .collect(Collectors.toMap(each -> each.line.rows().line().covariate(), each -> each));
        @Nullable
        LineConditional[] byCovariate = new LineConditional[index.design().dimension()];
        Arrays.setAll(byCovariate, ofContrast::get);
        return point -> {
            LineConditional each = byCovariate[ray.pickCovariate(point)];
            if (each != null) {
                handOver(point, ray, each, decision);
            }
        };
    }

    private void handOver(Parameters point, CurveRay ray, LineConditional each, Acceptance decision) {
        ray.start();
        surrogate.measure(ray, each.line, each.withRay);
        if (!(ray.information > 0)) {
            return; // A flat curve has no multiples.
        }
        start(point);
        double phi = point.dispersion();
        double gain = each.redraw(surrogate, proposed[each.line.term()], phi, countsOf(each), ray);
        surrogate.finish(mainShift, interceptShift);
        likelihood.startCandidate();
        double priorGain = ray.propose(point);
        if (ray.isAllowed() ? decision.accepts(priorGain + evaluateRest(point) - gain / phi) : decision.count(false)) {
            ray.accept(point);
            accept(point);
        }
    }

    private void start(Parameters point) {
        for (int term = 0; term < proposed.length; term++) {
            proposed[term].set(point.additive[term]);
            for (int[] ofShapes : counts[term]) {
                Arrays.fill(ofShapes, 0);
            }
        }
        for (LineConditional each : lines) {
            countsOf(each)[proposed[each.line.term()].shapes[each.line.number()] - ABSENT]++;
        }
        surrogate.start(point.m, interceptsIn(point));
    }

    private int[] countsOf(LineConditional each) {
        return counts[each.line.term()][each.shapeCount()];
    }

    private double[] interceptsIn(Parameters point) {
        return followers == null ? intercepts : point.intercepts[followers.grouping()];
    }

    /** Makes the proposal the likelihood's candidate, and returns its gain in all but the lines' own prior. */
    private double evaluate(Parameters point) {
        likelihood.startCandidate();
        return evaluateRest(point);
    }

    /** The same for a candidate that has been started. */
    private double evaluateRest(Parameters point) {
        for (int term = 0; term < proposed.length; term++) {
            if (!Arrays.equals(proposed[term].values, point.additive[term].values)) {
                likelihood.moveAdditive(term, proposed[term]);
            }
        }
        SmallVectors.copy(point.m, m);
        SmallVectors.addScaled(1, mainShift, m);
        likelihood.move(m);
        double gain = mainPrior.addGradient(m, point.mainSd, unusedGradient)
                - mainPrior.addGradient(point.m, point.mainSd, unusedGradient);
        if (followers != null) {
            double[] before = interceptsIn(point);
            double sd = point.groupSd[followers.grouping()];
            SmallVectors.copy(before, intercepts);
            SmallVectors.addScaled(1, interceptShift, intercepts);
            likelihood.moveIntercepts(followers.grouping(), intercepts);
            gain += (SmallVectors.dot(before, before) - SmallVectors.dot(intercepts, intercepts)) / (2 * sd * sd);
        }
        return gain + (likelihood.evaluateCandidate() - likelihood.value()) / point.dispersion();
    }

    /**
     * Far from the posterior the surrogate overstates a large gain, so the correction would refuse it for ever. Warm-up takes such
     * a proposal, or a part of it, if it truly gains much.
     */
    private boolean climbs(Parameters point, double trueGain, double promised) {
        double least = CLIMB + lines.length;
        double gain = trueGain;
        for (int k = 0; k < MOST_HALVINGS && promised > least && !(gain > least); k++) {
            halve(point);
            gain = evaluate(point);
        }
        return gain > least;
    }

    private void halve(Parameters point) {
        SmallVectors.scale(0.5, mainShift);
        SmallVectors.scale(0.5, interceptShift);
        for (int term = 0; term < proposed.length; term++) {
            AdditiveParameters from = point.additive[term];
            AdditiveParameters to = proposed[term];
            SmallVectors.addScaled(1, from.values, to.values);
            SmallVectors.scale(0.5, to.values);
            for (int j = 0; j < to.shapes.length; j++) {
                if (to.shapes[j] == ABSENT) {
                    to.shapes[j] = from.shapes[j];
                    to.sds[j] = from.sds[j];
                }
            }
        }
    }

    private void accept(Parameters point) {
        for (int term = 0; term < proposed.length; term++) {
            point.additive[term].set(proposed[term]);
        }
        SmallVectors.copy(m, point.m);
        SmallVectors.copy(intercepts, interceptsIn(point));
        likelihood.accept();
    }
}

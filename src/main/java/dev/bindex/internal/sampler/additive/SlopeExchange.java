package dev.bindex.internal.sampler.additive;

import static dev.bindex.internal.sampler.state.AdditiveParameters.ABSENT;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.AdditivePrior;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.CurvePrior;
import java.util.List;

/**
 * Trades one covariate's slope between its line and a sole index, whose straight part is a linear function c'x. The data fix only
 * the sum of the two. So the line's slope is drawn from its prior, with its presence unless it is curved, and c gives up the difference.
 */
public final class SlopeExchange implements Move {
    private static final int STRAIGHT = AdditivePrior.Shape.STRAIGHT.number();
    private static final int PROPOSALS = 4;

    private final Likelihood likelihood;
    private final Randomness random;
    private final ChainTerm index;
    private final int term;
    private final List<AdditiveDesign.Line> lines;
    private final Acceptance decision;
    private final IndexParameters proposedIndex;
    private final AdditiveParameters proposedLines;

    /** For a dense index with one curve, and the contrast's additive term at this position among the additive ones. */
    public SlopeExchange(ChainContext context, ChainTerm index, int term, Acceptance decision) {
        this.index = index;
        this.term = term;
        this.decision = decision;
        likelihood = context.likelihood();
        random = context.random();
        lines = context.design().additiveTerms().get(term).lines();
        proposedIndex = index.newParameters();
        proposedLines = new Parameters(context.design()).additive[term];
    }

    @Override
    public void run(Parameters point) {
        for (int k = 0; k < PROPOSALS; k++) {
            exchange(point, (int) (random.uniform() * lines.size()));
        }
    }

    private void exchange(Parameters point, int number) {
        proposedLines.set(point.additive[term]);
        double gained = proposeLine(number);
        if (gained == 0) {
            return;
        }
        double logRatio = proposeIndex(index.in(point), lines.get(number).line().covariate(), gained);
        likelihood.startCandidate();
        likelihood.move(index.position(), proposedIndex);
        likelihood.moveAdditive(term, proposedLines);
        if (decision.accepts(logRatio + (likelihood.evaluateCandidate() - likelihood.value()) / point.dispersion())) {
            index.in(point).set(proposedIndex);
            point.additive[term].set(proposedLines);
            likelihood.accept();
        }
    }

    /** Returns the slope that the line gains. */
    private double proposeLine(int number) {
        AdditiveDesign.Line each = lines.get(number);
        BrokenLine line = each.line();
        double[] straight = each.prior().straightComponent();
        double[] values = proposedLines.values;
        double before = each.prior().straightCoefficient(values, line.first());
        if (proposedLines.shapes[number] == ABSENT || proposedLines.shapes[number] == STRAIGHT) {
            proposedLines.shapes[number] = isDrawnAbsent(number) ? ABSENT : STRAIGHT;
            proposedLines.sds[number] = (int) (random.uniform() * AdditivePrior.SDS.size());
        }
        boolean absent = proposedLines.shapes[number] == ABSENT;
        double change = (absent ? 0 : AdditivePrior.SDS.get(proposedLines.sds[number]) * random.normal()) - before;
        for (int k = 0; k < line.size(); k++) {
            values[line.first() + k] = absent ? 0 : values[line.first() + k] + change * straight[k];
        }
        return change * (straight[1] - straight[0]) / (line.knots()[1] - line.knots()[0]);
    }

    /** Chooses between absent and straight, as the prior does given the lines that can have as many shapes. */
    private boolean isDrawnAbsent(int number) {
        int shapes = lines.get(number).components().size();
        double absent = AdditivePrior.ABSENT_WEIGHT;
        double straight = 1.0 / shapes;
        for (int j = 0; j < lines.size(); j++) {
            if (j != number && lines.get(j).components().size() == shapes) {
                absent += proposedLines.shapes[j] == ABSENT ? 1 : 0;
                straight += proposedLines.shapes[j] == STRAIGHT ? 1 : 0;
            }
        }
        return random.uniform() * (absent + straight) < absent;
    }

    /** Takes a slope out of c and keeps the curvature. Returns the change in the log prior density of c. */
    private double proposeIndex(IndexParameters from, int covariate, double slope) {
        CurvePrior prior = index.curvePrior();
        double along = SmallVectors.dot(prior.axis(1), from.gamma);
        double radius = along * prior.lineSlope() / index.design().indexSd(from.beta);
        proposedIndex.set(from);
        proposedIndex.beta[covariate] -= slope / radius;
        double stretch = Math.sqrt(SmallVectors.dot(proposedIndex.beta, proposedIndex.beta));
        SmallVectors.scale(1 / stretch, proposedIndex.beta);
        double sdRatio =
                index.design().indexSd(proposedIndex.beta) / index.design().indexSd(from.beta);
        double alongAfter = along * stretch * sdRatio;
        SmallVectors.addScaled(alongAfter - along, prior.axis(1), proposedIndex.gamma);
        double sd = prior.sd(1, from.tau1, from.tau2);
        return (along * along - alongAfter * alongAfter) / (2 * sd * sd)
                + Math.log(sdRatio)
                - (from.beta.length - 1) * Math.log(stretch)
                + index.logPrior(proposedIndex)
                - index.logPrior(from);
    }
}

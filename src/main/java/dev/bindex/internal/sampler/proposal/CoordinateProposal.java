package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Proposals for a direction that has no mixture fitted to it. They work on b, where beta = b / |b| and b is standard
 * normal on its support, and draw |b| afresh each time. For a sparse direction they also add, delete and swap
 * covariates (reversible jump, Green 1995), and propose each in proportion to a given appeal. The prior on the support
 * is part of the Hastings factor.
 */
public final class CoordinateProposal implements IndexProposal {
    /** The sds of a step in b, or of a new coefficient. The stronger the signal, the smaller these must be. */
    private static final double[] SCALES = {1, 0.3, 0.1};

    // The shares of a sparse direction's moves. Adding and deleting must have the same, and the rest are random walks.
    private static final double ADD_SHARE = 0.24;
    private static final double SWAP_SHARE = 0.16;
    private static final double PRIOR_DRAW_SHARE = 0.08;

    private static final StepSize.Range WALK_STEP = new StepSize.Range(0.3, 0.3, 1.5);

    private final Randomness random;
    private final boolean sparse;
    private final int p;
    private final ContinuousSampler[] squaredLengths;
    private final double[] sizeWeights;

    private final double[] appeal;
    private final Acceptance priorDraws;
    private final Acceptance coordinates;
    private final StepSize walkStep;
    private final int[] support;
    private int size;
    private Acceptance last;

    public CoordinateProposal(Randomness random, ChainTerm term, boolean sparse, double[] appeal, Ledger ledger) {
        this.random = random;
        this.sparse = sparse;
        this.appeal = appeal;
        priorDraws = ledger.acceptance(term.nameOf("jump"));
        walkStep = ledger.stepSize(term.nameOf("local"), WALK_STEP);
        coordinates = ledger.acceptance(term.nameOf("coordinate"));
        last = coordinates;

        p = appeal.length;
        squaredLengths = new ContinuousSampler[p + 1];
        Arrays.setAll(squaredLengths, random::chiSquared);
        sizeWeights = new double[p];
        Arrays.setAll(sizeWeights, s -> term.design().prior().sizeWeight(s + 1));
        support = new int[p];
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double scale) {
        double[] b = to.beta;
        size = 0;
        for (int j = 0; j < p; j++) {
            if (!sparse || b[j] != 0) {
                support[size++] = j;
            }
        }
        SmallVectors.scale(Math.sqrt(squaredLengths[size].sample()), b);
        last = coordinates;
        double logHastings = scale == 1 ? move(b) : walk(b, scale);
        SmallVectors.normalise(b);
        return logHastings;
    }

    private double move(double[] b) {
        double choice = random.uniform() - PRIOR_DRAW_SHARE;
        if (choice < 0) {
            last = priorDraws;
            return drawFromPrior(b);
        }
        if (sparse && choice < 2 * ADD_SHARE + SWAP_SHARE) {
            return choice < ADD_SHARE ? add(b) : choice < 2 * ADD_SHARE ? delete(b) : swap(b);
        }
        return walk(b, 1);
    }

    private double drawFromPrior(double[] b) {
        Arrays.fill(b, 0);
        int wanted = sparse ? 1 + random.pick(sizeWeights, SmallVectors.sum(sizeWeights)) : p;
        for (int j = 0; j < p; j++) {
            if (random.uniform() * (p - j) < wanted) {
                b[j] = random.normal();
                wanted--;
            }
        }
        return 0;
    }

    private double add(double[] b) {
        if (size == p) {
            return Double.NEGATIVE_INFINITY;
        }
        double unusedAppeal = unusedAppeal(b);
        int added = pickUnused(b, unusedAppeal);
        b[added] = SCALES[(int) (random.uniform() * SCALES.length)] * random.normal();
        return logRatioOfAdding(size, b[added], appeal[added] / unusedAppeal);
    }

    private double delete(double[] b) {
        if (size == 1 || sizeWeights[size - 2] == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        int deleted = pickUsed();
        double value = b[deleted];
        b[deleted] = 0;
        return -logRatioOfAdding(size - 1, value, appeal[deleted] / unusedAppeal(b));
    }

    /** The priors' and the proposals' ratio for adding a coefficient, chosen with this chance, to a support of this size. */
    private double logRatioOfAdding(int before, double value, double chance) {
        double proposalOverPrior = 0;
        for (double scale : SCALES) {
            proposalOverPrior += Math.exp(0.5 * value * value * (1 - 1 / (scale * scale))) / (scale * SCALES.length);
        }
        return Math.log(sizeWeights[before] / sizeWeights[before - 1] / ((p - before) * chance * proposalOverPrior));
    }

    private double swap(double[] b) {
        if (size == p) {
            return Double.NEGATIVE_INFINITY;
        }
        double unusedAppeal = unusedAppeal(b);
        int in = pickUnused(b, unusedAppeal);
        int out = pickUsed();
        b[in] = random.uniform() < 0.5 ? b[out] : -b[out];
        b[out] = 0;
        return Math.log(appeal[out] / (unusedAppeal - appeal[in] + appeal[out]) * unusedAppeal / appeal[in]);
    }

    /** Moves all the coefficients by the tuned step, or one by a step of any scale. */
    private double walk(double[] b, double scale) {
        if (size == 1) {
            // A lone covariate has no angle to move.
            return Double.NEGATIVE_INFINITY;
        }
        double before = SmallVectors.dot(b, b);
        if (random.uniform() < 0.5) {
            last = walkStep.acceptance();
            for (int k = 0; k < size; k++) {
                b[support[k]] += scale * walkStep.value() * random.normal();
            }
        } else {
            b[pickUsed()] += scale * SCALES[(int) (random.uniform() * SCALES.length)] * random.normal();
        }
        return 0.5 * (before - SmallVectors.dot(b, b));
    }

    private int pickUsed() {
        return support[(int) (random.uniform() * size)];
    }

    private double unusedAppeal(double[] b) {
        double sum = 0;
        for (int j = 0; j < p; j++) {
            sum += b[j] == 0 ? appeal[j] : 0;
        }
        return sum;
    }

    private int pickUnused(double[] b, double unusedAppeal) {
        double left = unusedAppeal * random.uniform();
        int picked = 0;
        for (int j = 0; j < p && left >= 0; j++) {
            if (b[j] == 0) {
                picked = j;
                left -= appeal[j];
            }
        }
        return picked;
    }

    @Override
    public Acceptance acceptance() {
        return last;
    }
}

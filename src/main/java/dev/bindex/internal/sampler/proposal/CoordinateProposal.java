package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Proposals for a direction that has no mixture fitted to it. They work on b, where beta = b / |b| and b is standard
 * normal on its support, and draw |b| afresh each time. For a sparse direction they also add, delete and swap
 * covariates (reversible jump, Green 1995), and prefer those that warm-up often found in use. The prior on the support
 * is part of the Hastings factor.
 */
public final class CoordinateProposal implements DirectionProposal {
    /** The sds of a step in b, or of a new coefficient. The stronger the signal, the smaller these must be. */
    private static final double[] SCALES = {1, 0.3, 0.1};

    // The shares of a sparse direction's moves. Adding and deleting must have the same, and the rest are random walks.
    private static final double ADD_SHARE = 0.24;
    private static final double SWAP_SHARE = 0.16;
    private static final double PRIOR_DRAW_SHARE = 0.08;

    private static final double WALK_ACCEPTANCE = 0.3;

    private final Randomness random;
    private final boolean sparse;
    private final int sparsity;
    private final int p;
    private final ContinuousSampler[] squaredLengths;
    private final double[] sizeWeights;

    /** How readily each covariate is proposed. */
    private final double[] appeal;

    private final double[] uses;
    private final StepSize walkStep = new StepSize(0.3, WALK_ACCEPTANCE, 1.5);
    private final int[] support;
    private int size;
    private boolean tunedWalk;

    public CoordinateProposal(Randomness random, int dimension, boolean sparse, IndexRole role) {
        this.random = random;
        this.sparse = sparse;
        sparsity = role.sparsity();
        p = dimension;
        squaredLengths = new ContinuousSampler[p + 1];
        Arrays.setAll(squaredLengths, random::chiSquared);
        sizeWeights = new double[p];
        Arrays.setAll(sizeWeights, s -> Math.pow(s + 1, -sparsity));
        appeal = new double[p];
        Arrays.fill(appeal, 1);
        uses = new double[p];
        support = new int[p];
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double stepScale) {
        double[] b = to.beta;
        size = 0;
        for (int j = 0; j < p; j++) {
            if (!sparse || b[j] != 0) {
                support[size++] = j;
            }
        }
        SmallVectors.scale(Math.sqrt(squaredLengths[size].sample()), b);
        tunedWalk = false;
        double logHastings = move(b, stepScale);
        SmallVectors.normalise(b);
        return logHastings;
    }

    private double move(double[] b, double stepScale) {
        double choice = random.uniform() - PRIOR_DRAW_SHARE;
        if (choice < 0) {
            return drawFromPrior(b);
        }
        if (sparse && choice < 2 * ADD_SHARE + SWAP_SHARE) {
            return choice < ADD_SHARE ? add(b) : choice < 2 * ADD_SHARE ? delete(b) : swap(b);
        }
        // A lone covariate has no angle to move.
        return size == 1 ? Double.NEGATIVE_INFINITY : walk(b, stepScale);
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
        if (size == 1) {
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
    private double walk(double[] b, double stepScale) {
        double before = SmallVectors.dot(b, b);
        tunedWalk = random.uniform() < 0.5;
        if (tunedWalk) {
            for (int k = 0; k < size; k++) {
                b[support[k]] += stepScale * walkStep.value() * random.normal();
            }
        } else {
            b[pickUsed()] += stepScale * SCALES[(int) (random.uniform() * SCALES.length)] * random.normal();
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
    public void decided(boolean accepted, boolean adapting) {
        if (adapting) {
            if (tunedWalk) {
                walkStep.update(accepted);
            }
            for (int k = 0; k < size; k++) {
                uses[support[k]]++;
            }
        }
    }

    /** Half the proposals go by how much each covariate was in use in the window, and half evenly. */
    @Override
    public void closeWindow() {
        double total = 1 + SmallVectors.sum(uses);
        for (int j = 0; j < p; j++) {
            appeal[j] = 1 + p * uses[j] / total;
            uses[j] = 0;
        }
        walkStep.restart();
    }

    @Override
    public void sync(StateCodec codec) {
        codec.sync(appeal);
        codec.sync(uses);
        walkStep.sync(codec);
    }
}

package dev.bindex.internal.sampler.start;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Looks for the modes of the direction until new ones stop turning up. There may be one, or dozens: with binary
 * covariates, many orderings of the patients fit about equally well. It moves the likelihood.
 */
public final class ModeSearch {
    /** Modes further below the highest than this, in log density, hold too little mass to matter. */
    private static final double RANGE = 8;

    /** The search ends after this many fruitless starts in a row, and two more for each mode that it knows. */
    private static final int PATIENCE = 10;

    public static final int MOST_STARTS = 300;

    private final ChainContext context;
    private final ModeFinder finder;
    private final double ridge;
    private final int wanted;
    private final List<Mode> modes = new ArrayList<>();

    private ModeSearch(ChainContext context, double ridge, int wanted) {
        this.context = context;
        this.ridge = ridge;
        this.wanted = wanted;
        finder = new ModeFinder(context);
    }

    /** Up to {@code wanted} distinct modes of the likelihood with this ridge on gamma, highest first. */
    public static List<Mode> find(ChainContext context, double ridge, int wanted, int starts) {
        return new ModeSearch(context, ridge, wanted).search(starts);
    }

    private List<Mode> search(int starts) {
        Parameters start = finder.withoutEffect();
        if (context.indexCount() == 1) {
            return List.of(finder.maximise(start, ridge));
        }
        List<double[]> guesses = MomentDirections.of(context, finder.scratch());
        if (context.directionPrior().concentration() > 0) {
            guesses.add(context.directionPrior().centre());
        }
        int fruitless = 0;
        for (int attempt = 0; attempt < starts && fruitless < PATIENCE + 2 * modes.size(); attempt++) {
            if (attempt < guesses.size()) {
                SmallVectors.copy(guesses.get(attempt), start.leading().beta);
            } else {
                drawStart(start.leading().beta, attempt % 2 == 1 && !modes.isEmpty());
            }
            // Holding the main effects still halves the cost, and they barely depend on the direction.
            fruitless = keep(finder.searchBriefly(start, ridge, this::isKnown)) ? 0 : fruitless + 1;
        }
        // With a strong effect they do depend on it, enough to change the order of the modes.
        List<Mode> roughModes = List.copyOf(modes);
        modes.clear();
        roughModes.forEach(mode -> keep(finder.maximise(mode.point(), ridge)));
        return List.copyOf(modes);
    }

    /** A uniform direction, or a known mode with one coordinate drawn afresh, which is where its rivals tend to be. */
    private void drawStart(double[] beta, boolean nearMode) {
        Randomness random = context.random();
        if (nearMode) {
            double rank = random.uniform();
            SmallVectors.copy(
                    modes.get((int) (rank * rank * modes.size())).point().leading().beta, beta);
            beta[(int) (random.uniform() * beta.length)] = 1.5 * random.normal();
            SmallVectors.normalise(beta);
        } else {
            random.fillDirection(beta);
        }
    }

    private boolean isKnown(double[] beta) {
        for (Mode mode : modes) {
            if (mode.covers(beta)) {
                return true;
            }
        }
        return false;
    }

    /** Keeps a mode if it is among the best, and says whether it is both kept and new. */
    private boolean keep(Mode found) {
        double[] beta = found.point().leading().beta;
        boolean known = isKnown(beta);
        modes.removeIf(mode -> mode.covers(beta) && mode.logDensity() < found.logDensity());
        if (!isKnown(beta)) {
            modes.add(found);
        }
        modes.sort(Comparator.comparingDouble(Mode::logDensity).reversed());
        double lowest = modes.get(0).logDensity() - RANGE;
        while (modes.size() > wanted || modes.get(modes.size() - 1).logDensity() < lowest) {
            modes.remove(modes.size() - 1);
        }
        return !known && modes.contains(found);
    }
}

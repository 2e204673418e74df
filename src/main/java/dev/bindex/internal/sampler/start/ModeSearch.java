package dev.bindex.internal.sampler.start;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Looks for the peaks of the direction until new ones stop turning up. There may be one, or dozens: with binary
 * covariates, many orderings of the patients fit about equally well. It moves the likelihood.
 */
public final class ModeSearch {
    /** Peaks further below the highest than this, in log density, hold too little mass to matter. */
    private static final double RANGE = 8;

    /** The search ends after this many fruitless starts in a row, and two more for each peak that it knows. */
    private static final int PATIENCE = 10;

    private static final int MAX_STARTS = 300;

    private final ChainContext context;
    private final ModeFinder climber;
    private final double ridge;
    private final int wanted;
    private final List<Mode> peaks = new ArrayList<>();

    private ModeSearch(ChainContext context, double ridge, int wanted) {
        this.context = context;
        this.ridge = ridge;
        this.wanted = wanted;
        climber = new ModeFinder(context);
    }

    /** Up to {@code wanted} distinct peaks of the likelihood with this ridge on gamma, highest first. */
    public static List<Mode> find(ChainContext context, double ridge, int wanted) {
        return new ModeSearch(context, ridge, wanted).search();
    }

    private List<Mode> search() {
        Parameters start = climber.withoutEffect();
        if (context.indexCount() == 1) {
            return List.of(climber.climb(start, ridge));
        }
        List<double[]> guesses = MomentDirections.of(context, climber.scratch());
        if (context.directionPrior().concentration() > 0) {
            guesses.add(context.directionPrior().centre());
        }
        int fruitless = 0;
        for (int attempt = 0; attempt < MAX_STARTS && fruitless < PATIENCE + 2 * peaks.size(); attempt++) {
            if (attempt < guesses.size()) {
                SmallVectors.copy(guesses.get(attempt), start.beta);
            } else {
                drawStart(start.beta, attempt % 2 == 1 && !peaks.isEmpty());
            }
            // Holding the main effects still halves the cost, and they barely depend on the direction.
            fruitless = keep(climber.scout(start, ridge, this::isKnown)) ? 0 : fruitless + 1;
        }
        // With a strong effect they do depend on it, enough to change the order of the peaks.
        List<Mode> scouted = List.copyOf(peaks);
        peaks.clear();
        scouted.forEach(peak -> keep(climber.climb(peak.point(), ridge)));
        return List.copyOf(peaks);
    }

    /** A uniform direction, or a known peak with one coordinate drawn afresh, which is where its rivals tend to be. */
    private void drawStart(double[] beta, boolean nearPeak) {
        Randomness random = context.random();
        if (nearPeak) {
            double rank = random.uniform();
            SmallVectors.copy(peaks.get((int) (rank * rank * peaks.size())).point().beta, beta);
            beta[(int) (random.uniform() * beta.length)] = 1.5 * random.normal();
            SmallVectors.normalise(beta);
        } else {
            random.fillDirection(beta);
        }
    }

    private boolean isKnown(double[] beta) {
        for (Mode peak : peaks) {
            if (peak.covers(beta)) {
                return true;
            }
        }
        return false;
    }

    /** Keeps a peak if it is among the best, and says whether it is both kept and new. */
    private boolean keep(Mode found) {
        double[] beta = found.point().beta;
        boolean known = isKnown(beta);
        peaks.removeIf(peak -> peak.covers(beta) && peak.height() < found.height());
        if (!isKnown(beta)) {
            peaks.add(found);
        }
        peaks.sort(Comparator.comparingDouble(Mode::height).reversed());
        double lowest = peaks.get(0).height() - RANGE;
        while (peaks.size() > wanted || peaks.get(peaks.size() - 1).height() < lowest) {
            peaks.remove(peaks.size() - 1);
        }
        return !known && peaks.contains(found);
    }
}

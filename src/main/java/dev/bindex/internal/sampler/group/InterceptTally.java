package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.internal.term.InterceptMoments;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps a chain's running {@link InterceptMoments}, by Welford's method. */
public final class InterceptTally {
    private final DrawLayout layout;
    private final double scale;
    private final int groupings;

    /** Each comparison's weights on the contrasts; none unless groups have their own effects. */
    private final double[][] codes;

    private final double[] mean;
    private final double[] squares;
    private final double[] withMain;
    private final double[] withEffect;
    private long sweeps;
    // For the sweep being added: its weight, and the departures of the two from their new means.
    private double share;
    private double mainDeparture;
    private double effectDeparture;

    public InterceptTally(Design design) {
        layout = design.layout();
        scale = design.scaling().outcomeScale();
        int size = InterceptMoments.size(design.scaling().groupValues());
        groupings = design.scaling().groups().size();
        int comparisons = design.groups().size() - groupings;
        codes = IntStream.rangeClosed(1, comparisons)
                .mapToObj(arm -> ArmCoding.of(arm, comparisons))
                .toArray(double[][]::new);
        mean = new double[size];
        squares = new double[size];
        withMain = new double[size];
        withEffect = new double[size];
    }

    /** Takes a point, and the same as a draw. Allocates nothing. */
    public void add(Parameters point, double[] draw) {
        double main = draw[layout.main().start()];
        double effect = draw[layout.averageEffect().start()];
        share = 1.0 / (double) ++sweeps;
        mainDeparture = (main - mean[mean.length - 2]) * (1 - share);
        effectDeparture = (effect - mean[mean.length - 1]) * (1 - share);
        int position = 0;
        for (int k = 0; k < groupings; k++) {
            for (double intercept : point.intercepts[k]) {
                add(position++, scale * intercept);
            }
        }
        for (double[] code : codes) {
            for (int group = 0; group < point.intercepts[groupings].length; group++) {
                add(position++, scale * point.groupEffect(code, group));
            }
        }
        add(position, main);
        add(position + 1, effect);
    }

    private void add(int position, double value) {
        double departure = value - mean[position];
        mean[position] += share * departure;
        squares[position] += departure * (value - mean[position]);
        withMain[position] += departure * mainDeparture;
        withEffect[position] += departure * effectDeparture;
    }

    /** A copy, or null if there is nothing yet. */
    public @Nullable InterceptMoments moments() {
        return sweeps == 0
                ? null
                : new InterceptMoments(sweeps, mean.clone(), squares.clone(), withMain.clone(), withEffect.clone());
    }

    public void sync(StateCodec codec) {
        sweeps = codec.sync(sweeps);
        if (sweeps > 0) {
            for (double[] values : List.of(mean, squares, withMain, withEffect)) {
                codec.sync(values);
            }
        }
    }
}

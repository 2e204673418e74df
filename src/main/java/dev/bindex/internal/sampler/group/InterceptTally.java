package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.InterceptMoments;
import org.jspecify.annotations.Nullable;

/** Keeps a chain's running {@link InterceptMoments}, by Welford's method. Without groups it keeps nothing. */
public final class InterceptTally {
    private final Scaling scaling;
    private final double[] mean;
    private final double[] squares;
    private final double[] products;
    private long sweeps;

    public InterceptTally(Design design) {
        scaling = design.scaling();
        int groups = design.groups().stream().mapToInt(GroupDesign::count).sum();
        mean = new double[groups == 0 ? 0 : groups + 1];
        squares = new double[mean.length];
        products = new double[mean.length];
    }

    /** Allocates nothing. */
    public void add(Parameters point) {
        if (mean.length == 0) {
            return;
        }
        double share = 1.0 / (double) ++sweeps;
        int last = mean.length - 1;
        double main = scaling.outcomeCentre() + scaling.outcomeScale() * point.m[0];
        double mainDeparture = (main - mean[last]) * (1 - share);
        add(last, main, share, mainDeparture);
        int position = 0;
        for (double[] intercepts : point.intercepts) {
            for (double intercept : intercepts) {
                add(position++, scaling.outcomeScale() * intercept, share, mainDeparture);
            }
        }
    }

    private void add(int position, double value, double share, double mainDeparture) {
        double departure = value - mean[position];
        mean[position] += share * departure;
        squares[position] += departure * (value - mean[position]);
        products[position] += departure * mainDeparture;
    }

    /** A copy, or null if there is nothing yet. */
    public @Nullable InterceptMoments moments() {
        return sweeps == 0 ? null : new InterceptMoments(sweeps, mean.clone(), squares.clone(), products.clone());
    }

    public void sync(StateCodec codec) {
        if (mean.length > 0) {
            sweeps = codec.sync(sweeps);
        }
        if (sweeps > 0) {
            codec.sync(mean);
            codec.sync(squares);
            codec.sync(products);
        }
    }
}

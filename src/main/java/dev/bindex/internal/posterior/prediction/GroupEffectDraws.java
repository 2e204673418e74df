package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.term.ArmCoding;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a patient's group adds to each contrast under each draw, where groups have their own effects. A large group's is
 * in the draw. A small one's comes from its moments, as its intercept does, and a new one's from the effects' sd. All
 * patients share the noise, so this serves for one patient at a time. Immutable.
 */
public final class GroupEffectDraws {
    /** Stands for a group that the trial did not have. */
    static final int NEW = -1;

    private static final int NOT_DRAWN = -1;

    private final DrawSample sample;

    /** Each group's place in a block of the drawn effects, and where each comparison's block starts. */
    private final int[] place;

    private final int[] blockStart;

    // By comparison and draw: a standard normal deviate, and a new group's effect. Each has a mean of exactly 0.
    private final double[][] noise;
    private final double[][] ofNewGroup;

    private GroupEffectDraws(DrawSample sample, GroupFacts groups) {
        this.sample = sample;
        place = new int[groups.count()];
        Arrays.setAll(place, group -> Math.max(NOT_DRAWN, Collections.binarySearch(groups.drawn(), group)));
        blockStart = sample.layout().comparisons().stream()
                .map(DrawLayout::groupEffects)
                .mapToInt(block -> block == null ? 0 : block.start())
                .toArray();
        // The comparisons share the control, so their deviates are made from those of the arms' contrasts.
        double[] byContrast = new double[blockStart.length * sample.size()];
        new Randomness(0, 1).fillNormal(byContrast);
        double[] sd = sample.column(
                Objects.requireNonNull(sample.layout().groupEffectSd()).start());
        noise = new double[blockStart.length][sample.size()];
        ofNewGroup = new double[blockStart.length][];
        for (int k = 0; k < noise.length; k++) {
            ArmCoding.combine(ArmCoding.of(k + 1, noise.length), byContrast, noise[k]);
            ofNewGroup[k] = centred(RowVectors.product(sd, noise[k]));
            noise[k] = centred(noise[k]);
        }
    }

    /** Nothing unless groups have their own effects. */
    public static Optional<GroupEffectDraws> of(DrawSample sample, Scaling scaling) {
        return scaling.effectBy().map(groups -> new GroupEffectDraws(sample, groups));
    }

    private static double[] centred(double[] values) {
        double mean = Moments.mean(values);
        return Arrays.stream(values).map(value -> value - mean).toArray();
    }

    public double ofNewGroup(int comparison, int draw) {
        return ofNewGroup[comparison][draw];
    }

    /** Adds to the contrasts of the patients from {@code from} on. With no groups given, all are in a new one. */
    void addTo(double[] contrasts, int @Nullable [] groups, int from, int rows, int comparison, int draw) {
        int first = draw * sample.layout().size() + blockStart[comparison];
        double main = PatientIntercepts.mainDeparture(sample, draw);
        double effect = PatientIntercepts.effectDeparture(sample, draw);
        for (int row = 0; row < rows; row++) {
            int group = groups == null ? NEW : groups[from + row];
            if (group == NEW) {
                contrasts[row] += ofNewGroup[comparison][draw];
            } else if (place[group] != NOT_DRAWN) {
                contrasts[row] += sample.values()[first + place[group]];
            } else {
                contrasts[row] +=
                        sample.intercepts().effects().get(comparison).at(group, main, effect, noise[comparison][draw]);
            }
        }
    }
}

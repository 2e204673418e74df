package dev.bindex.internal.sampler.state;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.AdditiveTerm;
import java.util.Arrays;

/** The parameters of one additive term, on the sampler's scale. Every line starts absent. */
public final class AdditiveParameters {
    /** The {@link #shapes} of a line that is absent. */
    public static final int ABSENT = -1;

    /** As in the term's block of a draw, with those of several contrasts interleaved. */
    public final double[] values;

    /** For each line, the number of its shape, and the position of its sd among those of the prior. */
    public final int[] shapes;

    public final int[] sds;

    public AdditiveParameters(AdditiveTerm term) {
        values = new double[term.values().size() * term.byArm().size()];
        shapes = new int[term.lines().size()];
        sds = new int[shapes.length];
        Arrays.fill(shapes, ABSENT);
    }

    public void set(AdditiveParameters from) {
        SmallVectors.copy(from.values, values);
        System.arraycopy(from.shapes, 0, shapes, 0, shapes.length);
        System.arraycopy(from.sds, 0, sds, 0, sds.length);
    }

    void sync(StateCodec codec) {
        codec.sync(values);
        for (int j = 0; j < shapes.length; j++) {
            shapes[j] = codec.sync(shapes[j]);
            sds[j] = codec.sync(sds[j]);
        }
    }
}

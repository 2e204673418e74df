package dev.bindex;

import dev.bindex.internal.kernel.Blas;
import dev.bindex.internal.kernel.KernelChoice;

/**
 * The numerical code that this JVM uses. The vector kernels need {@code --add-modules jdk.incubator.vector}; without
 * them everything works on the scalar kernels, more slowly. Immutable and thread-safe.
 */
public final class Backend {
    private final KernelChoice choice = KernelChoice.current();

    Backend() {}

    /** {@return "vector" or "scalar"} */
    public String kernels() {
        return choice.name();
    }

    /** {@return the width of the kernels' vectors, in bits} */
    public int vectorBits() {
        return choice.vectorBits();
    }

    /** {@return why the scalar kernels are in use, or an empty string if they are not} */
    public String reason() {
        return choice.reason();
    }

    /** {@return the BLAS that serves wide models, in words} Asking loads it. */
    public String blas() {
        return Blas.describe();
    }

    @Override
    public String toString() {
        return kernels() + " kernels (" + (reason().isEmpty() ? vectorBits() + " bits" : reason()) + ")";
    }
}

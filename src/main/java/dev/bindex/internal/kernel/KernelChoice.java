package dev.bindex.internal.kernel;

/**
 * The kernels that this JVM runs, and why if they are the scalar ones.
 *
 * @param vectorBits the width of a vector, or 0 on the scalar kernels
 * @param reason why the vector kernels are not in use; empty when they are
 */
public record KernelChoice(Kernels kernels, int vectorBits, String reason) {
    private static final String PROPERTY = "bindex.kernels";
    private static final String OVERRIDE = "-D" + PROPERTY + "=vector";
    private static final int MIN_BITS = 128;
    private static final KernelChoice CURRENT = choose();

    public static KernelChoice current() {
        return CURRENT;
    }

    /** "vector" or "scalar". */
    public String name() {
        return vectorBits > 0 ? "vector" : "scalar";
    }

    /** What rounding depends on, BLAS aside: with equal fingerprints, one seed gives the same bytes. */
    public String fingerprint() {
        return name() + "-" + vectorBits + "/" + System.getProperty("os.arch") + "/jdk-"
                + Runtime.version().feature();
    }

    private static KernelChoice choose() {
        String reason = obstacle();
        return reason.isEmpty()
                ? new KernelChoice(VectorKernels.create(), VectorKernels.bits(), "")
                : new KernelChoice(Kernels.scalar(), 0, reason);
    }

    private static String obstacle() {
        String wanted = System.getProperty(PROPERTY, "");
        if (wanted.equals("scalar")) {
            return "-D" + PROPERTY + "=scalar is set";
        }
        try {
            Class.forName("jdk.incubator.vector.DoubleVector", false, KernelChoice.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            return "the JVM was started without --add-modules jdk.incubator.vector";
        }
        if (VectorKernels.bits() < MIN_BITS) {
            return "the processor has no vectors of " + MIN_BITS + " bits or more";
        }
        return wanted.equals("vector") ? "" : JitSupport.obstacle(OVERRIDE);
    }
}

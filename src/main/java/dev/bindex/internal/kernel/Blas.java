package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.RowMatrix.BLOCK;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.netlib.util.intW;

/**
 * Dense work through netlib. Loading it costs start-up time, so narrow models never touch {@link #best}, and its
 * Java back end never beats the kernels. The crossovers come from {@code BlasBenchmark}; see docs/performance.md.
 */
public final class Blas {
    /** From this many columns, native dsyrk beats the vector kernel at X'WX. */
    private static final int NATIVE_GRAM_COLUMNS = 100;
    /** From this order, native code repays loading it, against the plain Cholesky loop and the scalar X'WX. */
    private static final int WIDE = 50;

    /** Rows scaled and handed over at a time. */
    private static final int PANEL_ROWS = 4 * BLOCK;

    private final BLAS blas;
    private final Supplier<LAPACK> lapack;

    private Blas(BLAS blas, Supplier<LAPACK> lapack) {
        this.blas = blas;
        this.lapack = lapack;
    }

    /** Native BLAS where it is installed, and netlib's Java back end otherwise. */
    public static Blas best() {
        return BestBlas.INSTANCE;
    }

    public static Blas java() {
        LAPACK lapack = quietly(JavaLAPACK::getInstance);
        return new Blas(quietly(JavaBLAS::getInstance), () -> lapack);
    }

    /** The back end in a few words. */
    public static String describe() {
        Blas best = best();
        return (best.isNative() ? "native" : "Java") + " (netlib "
                + best.blas.getClass().getSimpleName() + ")";
    }

    public boolean isNative() {
        return blas instanceof NativeBLAS;
    }

    /** Whether results at this width may depend on which BLAS is installed. */
    public static boolean mayRun(int columns) {
        return columns >= WIDE;
    }

    /** Whether {@link #addWeightedGram} on {@link #best} is faster than these kernels at this width. */
    public static boolean winsGram(Kernels kernels, int columns) {
        return columns >= (kernels == Kernels.scalar() ? WIDE : NATIVE_GRAM_COLUMNS) && best().isNative();
    }

    static boolean winsCholesky(int order) {
        return order >= WIDE && best().lapack.get() instanceof NativeLAPACK;
    }

    /** The scratch space that {@link #addWeightedGram} needs. */
    public static int panelSize(int columns) {
        return (columns + 1) * PANEL_ROWS;
    }

    /** As {@link Kernels#addWeightedGram}, for weights that are not negative. */
    public void addWeightedGram(
            double[] matrix, int columns, double[] weight, int rows, double[] gram, int stride, double[] panel) {
        int roots = columns * PANEL_ROWS;
        for (int first = 0; first < rows; first += PANEL_ROWS) {
            int count = Math.min(PANEL_ROWS, RowMatrix.padded(rows) - first);
            for (int i = 0; i < count; i++) {
                panel[roots + i] = Math.sqrt(weight[first + i]);
            }
            for (int block = 0; block < count; block += BLOCK) {
                for (int j = 0; j < columns; j++) {
                    int from = RowMatrix.position(first + block, j, columns);
                    for (int i = 0; i < BLOCK; i++) {
                        panel[j * PANEL_ROWS + block + i] = matrix[from + i] * panel[roots + block + i];
                    }
                }
            }
            // Fortran's upper triangle is Java's lower one.
            blas.dsyrk("U", "T", columns, count, 1, panel, PANEL_ROWS, 1, gram, stride);
        }
    }

    /** Overwrites the lower triangle with its Cholesky factor, and says whether there is one. */
    public boolean factor(double[] matrix, int order, intW status) {
        lapack.get().dpotrf("U", order, matrix, order, status);
        return status.val == 0;
    }

    private static <T> T nativeOrJava(Supplier<T> nativeBackEnd, Supplier<T> javaBackEnd) {
        try {
            return quietly(nativeBackEnd);
        } catch (RuntimeException | LinkageError notInstalled) {
            return quietly(javaBackEnd);
        }
    }

    /** netlib logs each back end that it fails to load, though a missing one is normal. */
    private static synchronized <T> T quietly(Supplier<T> loader) {
        Logger logger = Logger.getLogger("dev.ludovic.netlib");
        Level level = logger.getLevel();
        logger.setLevel(Level.OFF);
        try {
            return loader.get();
        } finally {
            logger.setLevel(level);
        }
    }

    private static final class BestBlas {
        static final Blas INSTANCE = new Blas(
                Blas.<BLAS>nativeOrJava(NativeBLAS::getInstance, JavaBLAS::getInstance), () -> BestLapack.INSTANCE);
    }

    private static final class BestLapack {
        static final LAPACK INSTANCE = Blas.<LAPACK>nativeOrJava(NativeLAPACK::getInstance, JavaLAPACK::getInstance);
    }
}

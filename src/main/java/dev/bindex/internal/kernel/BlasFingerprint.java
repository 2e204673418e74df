package dev.bindex.internal.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.netlib.util.intW;

/**
 * What tells apart two set-ups of a native BLAS that may round differently. Java can neither set nor read the library's
 * thread count, so this names what asks for it. A host such as R may have set it by other means, and the library has
 * routines for each processor, so it also holds a digest of a product and a factor that are large enough to be threaded.
 */
public final class BlasFingerprint {
    private static final List<String> THREAD_VARIABLES = List.of(
            "OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS");

    private static final int ORDER = 201;
    private static final int ROWS = 256;
    private static final String CURRENT = of(Blas.best());

    private BlasFingerprint() {}

    /** Asking loads the BLAS. */
    public static String current() {
        return CURRENT;
    }

    private static String of(Blas blas) {
        if (!blas.isNative()) {
            return Blas.describe();
        }
        return Blas.describe() + ", threads "
                + threads(System.getenv(), Runtime.getRuntime().availableProcessors()) + ", rounding " + digest(blas);
    }

    /** A library takes no more threads than there are processors, and all of them unless its variable is set. */
    static String threads(Map<String, String> environment, int processors) {
        List<String> set =
                THREAD_VARIABLES.stream().filter(environment::containsKey).toList();
        if ("1".equals(environment.get("OPENBLAS_NUM_THREADS")) && "1".equals(environment.get("MKL_NUM_THREADS"))) {
            return "1";
        }
        return "up to " + processors
                + set.stream()
                        .map(name -> " " + name + "=" + environment.get(name))
                        .collect(Collectors.joining());
    }

    private static String digest(Blas blas) {
        SplittableRandom random = new SplittableRandom(1);
        double[] rows = new double[ROWS * ORDER];
        Arrays.setAll(rows, i -> random.nextDouble() - 0.5);
        double[] weight = new double[ROWS];
        Arrays.fill(weight, 1);
        double[] gram = new double[ORDER * ORDER];
        blas.addWeightedGram(rows, ORDER, weight, ROWS, gram, ORDER, new double[Blas.panelSize(ORDER)]);
        int product = Arrays.hashCode(gram);
        if (Blas.winsCholesky(ORDER)) {
            blas.factor(gram, ORDER, new intW(0));
        }
        return Integer.toHexString(31 * product + Arrays.hashCode(gram));
    }
}

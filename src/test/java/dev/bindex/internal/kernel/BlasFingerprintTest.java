package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Map;
import org.junit.jupiter.api.Test;

class BlasFingerprintTest {
    @Test
    void threadCountsHaveTheirOwnFingerprints() throws Exception {
        assumeTrue(Blas.best().isNative(), "no native BLAS is installed");
        String one = withThreads("1");
        assertThat(one).contains("threads 1, rounding ").isEqualTo(withThreads("1"));
        assertThat(withThreads("2")).contains("OPENBLAS_NUM_THREADS=2").isNotEqualTo(one);
    }

    @Test
    void theProcessorsCountUnlessTheLibraryIsHeldToOneThread() {
        assertThat(BlasFingerprint.threads(Map.of(), 2)).isNotEqualTo(BlasFingerprint.threads(Map.of(), 8));
        assertThat(BlasFingerprint.threads(Map.of("OMP_NUM_THREADS", "4"), 8)).isEqualTo("up to 8 OMP_NUM_THREADS=4");
        assertThat(BlasFingerprint.threads(variables("1"), 2)).isEqualTo(BlasFingerprint.threads(variables("1"), 8));
    }

    private static Map<String, String> variables(String threads) {
        return Map.of("OPENBLAS_NUM_THREADS", threads, "MKL_NUM_THREADS", threads);
    }

    private static String withThreads(String threads) throws Exception {
        return Jvm.run(PrintFingerprint.class, variables(threads));
    }

    static final class PrintFingerprint {
        public static void main(String[] args) {
            System.out.println(BlasFingerprint.current());
        }

        private PrintFingerprint() {}
    }
}

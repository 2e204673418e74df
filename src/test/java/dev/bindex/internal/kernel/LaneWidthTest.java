package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.model.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM has one vector width, so narrower ones and the fallbacks run in JVMs of their own. */
class LaneWidthTest {
    @ParameterizedTest
    @ValueSource(ints = {128, 256})
    void kernelsAgreeAtNarrowerWidths(int bits) throws Exception {
        assumeTrue(bits < KernelChoice.current().vectorBits(), "the other tests already run at this width or below it");
        assertThat(Jvm.run(Check.class, Jvm.VECTORS, "-Dbindex.kernels=vector", "-XX:MaxVectorSize=" + bits / 8))
                .isEqualTo(bits + " bits");
    }

    @Test
    void theFallbackSaysWhy() throws Exception {
        assertThat(Jvm.run(Check.class)).contains("without --add-modules");
        assertThat(Jvm.run(Check.class, Jvm.VECTORS, "-XX:-UseFMA")).contains("fused multiply-add");
    }

    static final class Check {
        public static void main(String[] args) {
            KernelChoice choice = KernelChoice.current();
            if (choice.vectorBits() == 0) {
                System.out.println(choice.reason());
                return;
            }
            KernelAgreementTest agreement = new KernelAgreementTest();
            for (int rows : new int[] {1, 2, 3, 7, 15, 17, 63, 64, 65, 255, 257, 700, 1023, 2047, 2048}) {
                agreement.matrixProducts(rows, 1 + rows % 13);
                agreement.splines(rows, 4 + rows % 9);
                agreement.elementWise(rows);
                agreement.logarithms(rows);
                agreement.grid(rows, 1 + rows % 11);
                agreement.singlePrecision(rows, 1 + rows % 12);
                for (Family family : Family.values()) {
                    agreement.families(rows, family);
                }
            }
            KernelAccuracyTest accuracy = new KernelAccuracyTest();
            accuracy.expIsWithinThreeUlpsOverItsWholeRange();
            accuracy.aFullChunkOfEvenOddsDoesNotOverflow();
            accuracy.aRowGivesTheSameBitsInALaneAndInTheTail();
            System.out.println(choice.vectorBits() + " bits");
        }

        private Check() {}
    }
}

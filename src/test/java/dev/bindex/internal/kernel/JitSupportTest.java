package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JitSupportTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Xint",
                "-XX:-UseCompiler",
                "-XX:TieredStopAtLevel=1",
                "-XX:CompilationMode=quick-only",
                "-XX:+NeverActAsServerClassMachine",
                "-XX:+UnlockExperimentalVMOptions -XX:-EnableVectorSupport"
            })
    void withoutC2TheKernelsAreScalar(String flags) throws Exception {
        assumeTrue(KernelChoice.current().vectorBits() > 0, "this machine has no vector kernels anyway");
        assertThat(choice(flags)).startsWith("scalar").contains("C2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-XX:-TieredCompilation",
                "-XX:CompilationMode=high-only",
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:CompilationMode=quick-only -Dbindex.kernels=vector"
            })
    void withC2OrOnRequestTheyAreVector(String flags) throws Exception {
        assumeTrue(KernelChoice.current().vectorBits() > 0, "this machine has no vector kernels");
        assertThat(choice(flags)).isEqualTo("vector");
    }

    /** These JVMs are seldom installed, so their options stand in for them. */
    @Test
    void aClientJvmOrAnotherCompilerIsAnObstacle() {
        Map<String, String> options = new HashMap<>(Map.of("MaxVectorSize", "32", "UseFMA", "true"));
        assertThat(obstacle(options)).isEmpty();
        options.put("UseJVMCICompiler", "true");
        assertThat(obstacle(options)).contains("another compiler", "-Dforce");
        assertThat(obstacle(Map.of("UseFMA", "true"))).contains("lacks the optimising compiler");
    }

    private static String obstacle(Map<String, String> options) {
        return JitSupport.obstacle("mixed mode", name -> options.getOrDefault(name, ""), "-Dforce");
    }

    private static String choice(String flags) throws Exception {
        return Jvm.run(PrintChoice.class, (Jvm.VECTORS + " " + flags).split(" "))
                .strip();
    }

    static final class PrintChoice {
        public static void main(String[] args) {
            System.out.println(
                    KernelChoice.current().name() + " " + KernelChoice.current().reason());
        }

        private PrintChoice() {}
    }
}

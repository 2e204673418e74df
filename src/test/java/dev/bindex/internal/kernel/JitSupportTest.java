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

    @ParameterizedTest
    @ValueSource(strings = {"-XX:UseAVX=1", "-XX:MaxVectorSize=16"})
    void onX86NarrowVectorsAreAnObstacle(String flag) throws Exception {
        assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64"), "these are x86's options");
        assumeTrue(KernelChoice.current().vectorBits() > 0, "this machine has no vector kernels anyway");
        assertThat(choice(flag)).startsWith("scalar").contains("allocate", "AVX2");
    }

    @Test
    void onArmSveIsAnObstacleToJava17() {
        Map<String, String> options = new HashMap<>(Map.of("MaxVectorSize", "16", "UseFMA", "true", "UseSVE", "0"));
        assertThat(obstacle(options)).isEmpty();
        options.put("UseSVE", "2");
        assertThat(obstacle(options)).contains("allocate", "-XX:UseSVE=0");
        assertThat(obstacle(21, options)).isEmpty();
    }

    private static String obstacle(Map<String, String> options) {
        return obstacle(17, options);
    }

    private static String obstacle(int jdk, Map<String, String> options) {
        return JitSupport.obstacle(jdk, "mixed mode", name -> options.getOrDefault(name, ""), "-Dforce");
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

package dev.bindex.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.UnaryOperator;

/** Whether this JVM compiles vector code. Without C2 or hardware FMA, it is a hundred times slower than plain loops. */
final class JitSupport {
    private static final int C2_TIER = 4;

    private static final int AVX2_BYTES = 32;
    private static final int FIRST_TRUSTED_WITH_SVE = 21;

    private JitSupport() {}

    static boolean compilesVectors() {
        return obstacle("").isEmpty();
    }

    /** Why vector code would be slow here, or nothing. {@code override} is the option that forces it all the same. */
    static String obstacle(String override) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return obstacle(
                    Runtime.version().feature(),
                    System.getProperty("java.vm.info", ""),
                    name -> option(vm, name),
                    override);
        } catch (RuntimeException | LinkageError notHotSpot) {
            return "the JVM does not say whether it compiles vector code; " + override + " overrides this";
        }
    }

    /** @param options gives a HotSpot option's value, which is empty if this JVM lacks or hides the option */
    static String obstacle(int jdk, String vmInfo, UnaryOperator<String> options, String override) {
        // Only a JVM that was built with C2 has this option: the client, minimal and Zero ones do not.
        if (options.apply("MaxVectorSize").isEmpty()) {
            return "the JVM lacks the optimising compiler, C2";
        }
        if (vmInfo.contains("interpreted")
                || vmInfo.contains("emulated-client")
                || options.apply("UseCompiler").equals("false")
                || options.apply("CompilationMode").equals("quick-only")
                || (options.apply("TieredCompilation").equals("true")
                        && Integer.parseInt(options.apply("TieredStopAtLevel")) < C2_TIER)) {
            return "the JVM's optimising compiler, C2, is off";
        }
        if (options.apply("UseJVMCICompiler").equals("true")) {
            return "another compiler stands in for C2, and may not compile vector code; " + override
                    + " overrides this";
        }
        if (options.apply("EnableVectorSupport").equals("false")) {
            return "C2's support for vector code is off";
        }
        if (!options.apply("UseFMA").equals("true")) {
            return "the processor has no fused multiply-add";
        }
        return boxing(jdk, options);
    }

    /** Where C2 lacks an operation that the kernels use, it leaves their vectors on the heap, and every sweep allocates. */
    private static String boxing(int jdk, UnaryOperator<String> options) {
        // Only x86 has the option UseAVX, and only ARM has UseSVE.
        String avx = options.apply("UseAVX");
        if (!avx.isEmpty()
                && (Integer.parseInt(avx) < 2 || Integer.parseInt(options.apply("MaxVectorSize")) < AVX2_BYTES)) {
            return "on x86 the vector kernels allocate memory without AVX2's 256-bit vectors, which this processor lacks"
                    + " or the JVM's options turn off";
        }
        if (jdk < FIRST_TRUSTED_WITH_SVE && !options.apply("UseSVE").matches("0?")) {
            return "with ARM's SVE the vector kernels allocate memory on Java " + jdk
                    + "; the JVM option -XX:UseSVE=0 lets them run";
        }
        return "";
    }

    private static String option(HotSpotDiagnosticMXBean vm, String name) {
        try {
            return vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException absent) {
            return "";
        }
    }
}

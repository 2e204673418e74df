package dev.bindex.benchmarks.probe;

import dev.bindex.Bindex;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The steps and sweeps that this build's own JMH classes offer. A new step, method or family joins by itself. */
final class GuardedSteps {
    private GuardedSteps() {}

    /** By name, what prepares each and returns a call to it. */
    static Map<String, Callable<MethodHandle>> all() throws ReflectiveOperationException {
        Map<String, Callable<MethodHandle>> all = new LinkedHashMap<>();
        String kernels = Bindex.backend().kernels();
        Class<?> steps = Class.forName("dev.bindex.benchmarks.StepBenchmark");
        for (Enum<?> step : values(steps, "step")) {
            all.put(step.name(), () -> prepare(steps, Map.of("step", step, "kernels", kernels)));
        }
        Class<?> sweeps = Class.forName("dev.bindex.benchmarks.SweepBenchmark");
        for (Enum<?> method : values(sweeps, "method")) {
            for (Enum<?> family : values(sweeps, "family")) {
                if (!method.name().equals("EXACT") && !isListed(sweeps, "family", family)) {
                    continue;
                }
                all.put(
                        "SWEEP_" + method.name() + "_" + family.name(),
                        () -> prepare(sweeps, Map.of("method", method, "family", family, "kernels", kernels)));
            }
        }
        return all;
    }

    private static boolean isListed(Class<?> benchmark, String parameter, Enum<?> value) throws NoSuchFieldException {
        List<String> listed =
                List.of(benchmark.getField(parameter).getAnnotation(Param.class).value());
        return listed.contains(value.name()) || listed.contains(Param.BLANK_ARGS);
    }

    private static Enum<?>[] values(Class<?> benchmark, String parameter) throws NoSuchFieldException {
        return (Enum<?>[]) benchmark.getField(parameter).getType().getEnumConstants();
    }

    /** Does what JMH would. A whole-number parameter that is not given takes its first value. */
    private static MethodHandle prepare(Class<?> benchmark, Map<String, Object> parameters)
            throws ReflectiveOperationException {
        Object state = benchmark.getConstructor().newInstance();
        for (Field field : benchmark.getFields()) {
            Param parameter = field.getAnnotation(Param.class);
            if (parameters.containsKey(field.getName())) {
                field.set(state, parameters.get(field.getName()));
            } else if (parameter != null) {
                field.setInt(state, Integer.parseInt(parameter.value()[0]));
            }
        }
        annotated(benchmark, Setup.class).invoke(state);
        return MethodHandles.publicLookup()
                .unreflect(annotated(benchmark, Benchmark.class))
                .bindTo(state)
                .asType(MethodType.methodType(void.class));
    }

    private static Method annotated(Class<?> benchmark, Class<? extends Annotation> annotation) {
        return Arrays.stream(benchmark.getMethods())
                .filter(method -> method.isAnnotationPresent(annotation))
                .findFirst()
                .orElseThrow();
    }
}

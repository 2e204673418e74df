package dev.bindex.benchmarks.guard;

import dev.bindex.benchmarks.comparison.ProbeJvm;
import java.io.IOException;

/** One line of the guard's table. */
interface GuardCheck {
    String name();

    /** Measures the baseline and the working tree in turn. */
    GuardResult attempt(ProbeJvm before, ProbeJvm now) throws IOException;
}

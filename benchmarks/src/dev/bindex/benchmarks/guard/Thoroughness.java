package dev.bindex.benchmarks.guard;

/**
 * How much the guard measures in an attempt, and what it allows.
 *
 * @param limit the factor by which a time may grow, or the effective draws shrink; well below a doubling
 * @param bursts of a step, on each side
 * @param seeds of a trial, in the first attempt
 * @param attempts a suspect is measured again in fresh JVMs, since each compiles differently, and fails if all these do
 */
record Thoroughness(double limit, int bursts, int seeds, int attempts) {
    static final Thoroughness SHORT = new Thoroughness(1.5, 21, 2, 2);
    static final Thoroughness FULL = new Thoroughness(1.3, 101, 6, 3);
}

package dev.bindex.internal.store;

import dev.bindex.model.BadInputException;
import java.io.Serializable;

/**
 * When sampling stops.
 *
 * @param draws kept draws a chain; under {@code untilEss}, the length at which convergence is next judged
 * @param untilEss the effective sample size to run for, or 0 to stop at {@code draws}
 * @param maxDraws the length at which {@code untilEss} gives up
 */
public record RunLength(long draws, double untilEss, long maxDraws) implements Serializable {
    /** Far past any real run, and low enough that a count of sweeps or bytes fits a long. */
    private static final long LIMIT = 1_000_000_000_000L;

    public RunLength {
        requireLength("The number of draws", draws);
        requireLength("The cap on draws", maxDraws);
        if (!(untilEss >= 0 && Double.isFinite(untilEss))) {
            throw new BadInputException("The ESS to run for is " + untilEss + "; it must be positive, or 0 for none.");
        }
    }

    public RunLength withDraws(long count) {
        return new RunLength(count, untilEss, maxDraws);
    }

    public RunLength withUntilEss(double ess) {
        return new RunLength(draws, ess, maxDraws);
    }

    public RunLength withMaxDraws(long count) {
        return new RunLength(draws, untilEss, count);
    }

    private static void requireLength(String what, long count) {
        if (count < 1 || count > LIMIT) {
            throw new BadInputException(what + " is " + count + "; it must be from 1 to " + LIMIT + ".");
        }
    }
}

package dev.bindex.internal.family;

import java.io.Serializable;

/**
 * A scheduled visit, at which events are found that happened at some time since the visit before.
 *
 * @param since the time of the visit before, or 0
 * @param time the median time of its events, which stands for all of its times
 * @param drift how far a patient's time may be from that; 0 where all came on the same day
 */
public record Visit(double since, double time, double drift) implements Serializable {
    /** Whether a recorded time is one of this visit's. */
    boolean includes(double recorded) {
        return Math.abs(recorded - time) <= drift;
    }

    /** Whether a time lies after the visit before, and too early to be one of this visit's. */
    boolean isAwaitedAt(double recorded) {
        return recorded > since && recorded < time - drift;
    }
}

package dev.bindex.internal.state;

import java.io.Serializable;
import java.util.List;

/**
 * What a chain has done since its warm-up.
 *
 * @param scans the times that a sweep runs through the moves
 */
public record SamplerReport(int scans, List<MoveCounts> moves) implements Serializable {
    public SamplerReport {
        moves = List.copyOf(moves);
    }

    public long failures() {
        return moves.stream().mapToLong(MoveCounts::failed).sum();
    }
}

package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/**
 * A Markov transition that by itself leaves the posterior invariant. It is given its settings when it is made, learns
 * nothing, and allocates nothing as it runs.
 */
@FunctionalInterface
public interface Move {
    /** Moves the point, and with it the likelihood, which must stand at the point. */
    void run(Parameters point);

    /** The move that makes these moves one after another. */
    static Move inTurn(List<Move> moves) {
        Move[] all = moves.toArray(Move[]::new);
        return all.length == 1
                ? all[0]
                : point -> {
                    for (Move move : all) {
                        move.run(point);
                    }
                };
    }
}

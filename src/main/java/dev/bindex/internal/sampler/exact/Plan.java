package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/** A fixed list of moves, and the times that a sweep runs through it. Each is valid by itself, and so the sweep is. */
public record Plan(List<Move> moves, int scans) implements Move {
    @Override
    public void run(Parameters point) {
        for (int scan = 0; scan < scans; scan++) {
            for (int k = 0; k < moves.size(); k++) {
                moves.get(k).run(point);
            }
        }
    }
}

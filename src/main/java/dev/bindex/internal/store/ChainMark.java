package dev.bindex.internal.store;

import dev.bindex.internal.term.InterceptMoments;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A point that a chain can continue from. The state may lag behind the record's draws, or be lost: the chain then
 * replays the sweeps between them and keeps none.
 *
 * @param intercepts null without groups, in warm-up, and in a fit that was shared
 */
public record ChainMark(
        ChainRecord record,
        @Nullable SamplerState state,
        @Nullable InterceptMoments intercepts) implements Serializable {
    public ChainMark(ChainRecord record, @Nullable SamplerState state) {
        this(record, state, null);
    }

    ChainMark withChecksum(long checksum) {
        return new ChainMark(record.withChecksum(checksum), state, intercepts);
    }
}

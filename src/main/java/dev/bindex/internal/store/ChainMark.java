package dev.bindex.internal.store;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A point that a chain can continue from. The state may lag behind the record's draws, or be lost: the chain then
 * replays the sweeps between them and keeps none.
 */
public record ChainMark(ChainRecord record, @Nullable SamplerState state) implements Serializable {
    ChainMark withChecksum(long checksum) {
        return new ChainMark(record.withChecksum(checksum), state);
    }
}

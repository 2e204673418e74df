package dev.bindex.internal.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Saves or restores a chain. Each class lists its state once, as {@code field = codec.sync(field)}, which writes the
 * field when saving and reads it when restoring, so the two directions cannot drift apart.
 */
public final class StateCodec {
    private final boolean restoring;
    private ByteBuffer buffer;

    private StateCodec(boolean restoring, ByteBuffer buffer) {
        this.restoring = restoring;
        this.buffer = buffer;
    }

    public static StateCodec forSaving() {
        return new StateCodec(false, ByteBuffer.allocate(1 << 12));
    }

    public static StateCodec forRestoring(byte[] state) {
        return new StateCodec(true, ByteBuffer.wrap(state));
    }

    public boolean restoring() {
        return restoring;
    }

    public long sync(long value) {
        if (restoring) {
            return buffer.getLong();
        }
        if (buffer.remaining() < Long.BYTES) {
            buffer = ByteBuffer.allocate(2 * buffer.capacity()).put(buffer.flip());
        }
        buffer.putLong(value);
        return value;
    }

    public int sync(int value) {
        return (int) sync((long) value);
    }

    public double sync(double value) {
        return Double.longBitsToDouble(sync(Double.doubleToRawLongBits(value)));
    }

    public void sync(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = sync(values[i]);
        }
    }

    /** Syncs a list's length and items. Restoring replaces the items with blank ones and fills those. */
    public <T> void sync(List<T> items, Supplier<T> blank, Consumer<T> syncItem) {
        int size = sync(items.size());
        if (restoring) {
            items.clear();
            while (items.size() < size) {
                items.add(blank.get());
            }
        }
        items.forEach(syncItem);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }
}

package dev.bindex.internal.store;

import java.io.Serializable;
import java.util.function.Consumer;

/** A chain's draws, and the point that they reach. */
record StoredChain(ChainMark mark, int width, ChainDraws draws) implements Serializable {
    private static final int BLOCK_DRAWS = 256;

    int number() {
        return mark.record().chain();
    }

    long length() {
        return mark.record().draws();
    }

    StoredChain drawsAlone() {
        return new StoredChain(new ChainMark(mark.record(), null), width, draws);
    }

    /** Passes each draw in turn, in one reused array. */
    void forEachDraw(Consumer<double[]> action) {
        double[] block = new double[BLOCK_DRAWS * width];
        double[] draw = new double[width];
        for (long from = 0; from < length(); from += BLOCK_DRAWS) {
            int count = (int) Math.min(BLOCK_DRAWS, length() - from);
            draws.read(from, count, 1, block);
            for (int i = 0; i < count; i++) {
                System.arraycopy(block, i * width, draw, 0, width);
                action.accept(draw);
            }
        }
    }

    /** A serialised fit carries its draws, since the folder may not be there when it is read. */
    private Object writeReplace() {
        if (draws instanceof MemoryChain) {
            return this;
        }
        MemoryChain copy = new MemoryChain(width);
        copy.reserve(length());
        forEachDraw(copy::append);
        return new StoredChain(mark, width, copy);
    }
}

package dev.bindex.internal.store;

import java.io.Serializable;
import java.util.Arrays;

/** Draws on the heap, in blocks so that a chain grows without copying and past the size of one array. */
final class MemoryChain implements ChainDraws, Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BLOCK_DRAWS = 256;

    private final int width;
    private double[][] blocks = new double[0][];
    private long length;

    MemoryChain(int width) {
        this.width = width;
    }

    /** Makes room for this many draws in all, so that appending allocates nothing. */
    void reserve(long draws) {
        int had = blocks.length;
        blocks = Arrays.copyOf(blocks, Math.max(had, Math.toIntExact((draws + BLOCK_DRAWS - 1) / BLOCK_DRAWS)));
        for (int block = had; block < blocks.length; block++) {
            blocks[block] = new double[BLOCK_DRAWS * width];
        }
    }

    void append(double[] draw) {
        System.arraycopy(draw, 0, block(length), offset(length), width);
        length++;
    }

    @Override
    public void read(long from, int count, long stride, double[] into) {
        for (int i = 0; i < count; i++) {
            long draw = from + i * stride;
            System.arraycopy(block(draw), offset(draw), into, i * width, width);
        }
    }

    private double[] block(long draw) {
        return blocks[(int) (draw / BLOCK_DRAWS)];
    }

    private int offset(long draw) {
        return (int) (draw % BLOCK_DRAWS) * width;
    }
}

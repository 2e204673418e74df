package dev.bindex.internal.parallel;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;

/** Scratch space for one thread of a {@link ChunkTeam}. Nothing in it outlives a task. */
public final class Workspace {
    /** 0 for the chain's own thread, and less than {@link ChunkTeam#MAX_WORKERS}. */
    public final int worker;

    public final double[] rows = new double[RowMatrix.CHUNK];
    public final double[] residual = new double[RowMatrix.CHUNK];
    public final double[] weight = new double[RowMatrix.CHUNK];
    public final double[] lanes = new double[Kernels.LANE_SCRATCH];

    public final float[] floatRows = new float[RowMatrix.CHUNK];
    public final int[] intRows = new int[RowMatrix.CHUNK];
    public final Strip strip = new Strip();
    public final float[] floatLanes = new float[Kernels.LANE_SCRATCH];

    Workspace(int worker) {
        this.worker = worker;
    }
}

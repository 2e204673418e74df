package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Partition;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The distinct rows of the index covariates. Patients who share a row share an index for every beta, so a step on
 * beta needs only the sums of their weights and responses. With few repeats, the rows are left as they are.
 *
 * <p>For several curves the rows are also sorted into the blocks of their {@link Multipliers}, and each block has chunks of its own.
 */
public final class DistinctRows {
    /** Merging costs a scatter each sweep, so it must remove a fair share of the rows. */
    private static final double WORTH_MERGING = 0.7;

    private static final int CHUNK_BITS = Integer.numberOfTrailingZeros(RowMatrix.CHUNK);

    private final RowMatrix matrix;
    private final int @Nullable [] rowOfPatient;

    private final double[][] codes;
    private final int[] blockOfChunk;

    private DistinctRows(RowMatrix matrix, int @Nullable [] rowOfPatient) {
        this(matrix, rowOfPatient, new double[][] {{1}}, new int[matrix.chunks()]);
    }

    private DistinctRows(RowMatrix matrix, int @Nullable [] rowOfPatient, double[][] codes, int[] blockOfChunk) {
        this.matrix = matrix;
        this.rowOfPatient = rowOfPatient;
        this.codes = codes;
        this.blockOfChunk = blockOfChunk;
    }

    public static DistinctRows unmerged(RowMatrix x) {
        return new DistinctRows(x, null);
    }

    static DistinctRows of(RowMatrix x) {
        int[] table = new int[4 * Integer.highestOneBit(x.rows())];
        Arrays.fill(table, -1);
        int[] firstPatient = new int[(int) (WORTH_MERGING * x.rows())];
        int[] rowOfPatient = new int[x.rows()];
        int count = 0;
        for (int patient = 0; patient < x.rows(); patient++) {
            int at = hash(x, patient) & (table.length - 1);
            while (table[at] >= 0 && !sameRow(x, patient, firstPatient[table[at]])) {
                at = (at + 1) & (table.length - 1);
            }
            if (table[at] < 0) {
                if (count == firstPatient.length) {
                    return unmerged(x);
                }
                firstPatient[count] = patient;
                table[at] = count++;
            }
            rowOfPatient[patient] = table[at];
        }
        return new DistinctRows(
                RowMatrix.of(count, x.columns(), (row, j) -> x.get(firstPatient[row], j)), rowOfPatient);
    }

    /** The same rows, once in each block that has a patient of theirs. */
    DistinctRows inBlocks(Partition blocks, double[][] blockCodes) {
        Partition cells = blocks.and(Partition.of(
                IntStream.range(0, blocks.rows()).mapToLong(this::rowOf).toArray()));
        int[] sizes = new int[blocks.count()];
        int[] place = new int[cells.count()];
        Arrays.setAll(place, cell -> sizes[blocks.partOf(cells.firstRow(cell))]++);
        int[] chunkBlocks = IntStream.range(0, sizes.length)
                .flatMap(block -> IntStream.generate(() -> block).limit(RowMatrix.chunkCount(sizes[block])))
                .toArray();
        int[] firstChunk = new int[sizes.length];
        for (int chunk = chunkBlocks.length - 1; chunk >= 0; chunk--) {
            firstChunk[chunkBlocks[chunk]] = chunk;
        }
        int[] sorted = new int[blocks.rows()];
        int[] source = new int[chunkBlocks.length * RowMatrix.CHUNK];
        for (int patient = 0; patient < sorted.length; patient++) {
            sorted[patient] = firstChunk[blocks.partOf(patient)] * RowMatrix.CHUNK + place[cells.partOf(patient)];
            source[sorted[patient]] = rowOf(patient);
        }
        int[] chunkRows = Arrays.stream(sizes)
                .flatMap(size -> Arrays.stream(RowMatrix.chunkSizes(size)))
                .toArray();
        return new DistinctRows(
                RowMatrix.of(chunkRows, matrix.columns(), (row, j) -> matrix.get(source[row], j)),
                sorted,
                blockCodes,
                chunkBlocks);
    }

    /** A patient's row of the matrix. */
    public int rowOf(int patient) {
        return rowOfPatient == null ? patient : rowOfPatient[patient];
    }

    public int blocks() {
        return codes.length;
    }

    /** The block of one of the matrix's chunks. A block's chunks lie together, and the blocks are in order. */
    public int blockOf(int chunk) {
        return blockOfChunk[chunk];
    }

    /** What each curve is multiplied by in a block; never to be modified. */
    public double[] code(int block) {
        return codes[block];
    }

    private static int hash(RowMatrix x, int row) {
        long hash = 0;
        for (int j = 0; j < x.columns(); j++) {
            hash = (Long.rotateLeft(hash, 29) ^ Double.doubleToLongBits(x.get(row, j))) * 0x9E3779B97F4A7C15L;
        }
        return Long.hashCode(hash);
    }

    private static boolean sameRow(RowMatrix x, int a, int b) {
        for (int j = 0; j < x.columns(); j++) {
            if (x.get(a, j) != x.get(b, j)) {
                return false;
            }
        }
        return true;
    }

    public RowMatrix matrix() {
        return matrix;
    }

    /** Whether the rows are other than the patients in their order. */
    public boolean merged() {
        return rowOfPatient != null;
    }

    /** Sums a vector over the patients of each merged row. */
    public void sum(double[][] values, double[][] sums) {
        int patients = Objects.requireNonNull(rowOfPatient).length;
        for (double[] chunk : sums) {
            Arrays.fill(chunk, 0);
        }
        for (int chunk = 0; chunk < values.length; chunk++) {
            addTo(chunk, values[chunk], Math.min(RowMatrix.CHUNK, patients - chunk * RowMatrix.CHUNK), sums);
        }
    }

    /** Adds the values of one chunk of patients to their rows' sums. */
    public void addTo(int chunk, double[] values, int patients, double[][] sums) {
        int[] rows = rowOfPatient;
        int first = chunk * RowMatrix.CHUNK;
        if (rows == null) {
            for (int i = 0; i < patients; i++) {
                sums[chunk][i] += values[i];
            }
            return;
        }
        for (int i = 0; i < patients; i++) {
            int row = rows[first + i];
            sums[row >>> CHUNK_BITS][row & (RowMatrix.CHUNK - 1)] += values[i];
        }
    }
}

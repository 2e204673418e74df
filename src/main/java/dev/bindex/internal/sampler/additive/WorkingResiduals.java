package dev.bindex.internal.sampler.additive;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.design.MainMatrix;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.term.BrokenLine;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Each row's score under the surrogate, kept up as terms change. One grouping's intercepts may follow each change, as far as
 * the surrogate says that they should, and the scores then allow for that. It allocates nothing once built.
 */
final class WorkingResiduals {
    private static final double[] ZEROS = new double[RowMatrix.CHUNK];

    private final ChainContext context;
    private final Kernels kernels;
    private final RowMatrix shape;
    private final MainMatrix main;
    private final Surrogate surrogate;
    private final @Nullable GroupDesign groups;
    private final double[][] residual;
    private final double[][] minusWeight;
    private final double[][] chunkSums;
    private final double[] stored;
    private final double[] scaled = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    /** The intercepts' frozen prior precision, in the units of the weights, and each one's 1 / (W + lambda). */
    private final double lambda;

    private final double[] response;
    private final double[] groupSums;

    /** Each row's last change in its score, for the groups to sum. */
    private final double[][] changes;

    /** How far each intercept has followed since the start. */
    final double[] interceptShift;

    private final ChunkTeam.Task startTask = this::startChunk;
    private final ChunkTeam.Task lineScoreTask = this::scoreLine;
    private final ChunkTeam.Task mainScoreTask = this::scoreMain;
    private final ChunkTeam.Task lineTask = this::moveLine;
    private final ChunkTeam.Task mainTask = this::moveMain;

    /** What the running task works on. */
    private double[][] positions;

    private double[][] multiplier;
    private int knots;
    private final double[] atKnots;

    WorkingResiduals(ChainContext context, Surrogate surrogate, @Nullable Absorption intercepts) {
        this.context = context;
        this.surrogate = surrogate;
        kernels = context.kernels();
        shape = context.design().index();
        main = context.design().main();
        residual = shape.newVector();
        positions = multiplier = residual;
        minusWeight = shape.vectorOf(row -> -surrogate.weight()[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK]);
        int mostKnots = context.design().layout().additiveTerms().stream()
                .flatMap(term -> term.lines().stream())
                .mapToInt(BrokenLine::size)
                .max()
                .orElse(0);
        chunkSums = new double[shape.chunks()][Math.max(mostKnots, main.size())];
        atKnots = new double[mostKnots];
        stored = new double[main.size()];
        groups = intercepts == null ? null : intercepts.groups();
        double precision = intercepts == null ? 0 : intercepts.lambda(surrogate);
        lambda = precision;
        response = intercepts == null
                ? new double[0]
                : Arrays.stream(intercepts.groupWeight())
                        .map(total -> 1 / (total + precision))
                        .toArray();
        groupSums = new double[response.length];
        interceptShift = new double[response.length];
        changes = groups == null ? new double[0][] : shape.newVector();
    }

    /** Starts from the likelihood's current point, where the grouping has these intercepts. */
    void start(double[] intercepts) {
        context.team().run(startTask, residual.length);
        if (groups != null) {
            groups.sum(residual, groupSums);
            SmallVectors.addScaled(-lambda, intercepts, groupSums);
            absorb(groups);
        }
        Arrays.fill(interceptShift, 0);
    }

    /** Sets every score to 0, after which a move leaves minus the information times that move. */
    void clear() {
        for (double[] chunk : residual) {
            Arrays.fill(chunk, 0);
        }
    }

    /** Writes the score of a line's value at each knot. */
    void score(AdditiveDesign term, AdditiveDesign.Line line, double[] out) {
        int curves = term.multipliers().curves();
        for (int curve = 0; curve < curves; curve++) {
            run(lineScoreTask, term, curve, line);
            addUpChunks(atKnots);
            for (int k = 0; k < knots; k++) {
                out[k * curves + curve] = atKnots[k];
            }
        }
    }

    /** Writes the score of m. */
    void scoreMain(double[] out) {
        context.team().run(mainScoreTask, residual.length);
        addUpChunks(stored);
        main.fromStored(stored, out);
    }

    /** Takes in a change of a line's values at its knots. */
    void move(AdditiveDesign term, AdditiveDesign.Line line, double[] change) {
        int curves = term.multipliers().curves();
        for (int curve = 0; curve < curves; curve++) {
            for (int k = 0; k < line.line().size(); k++) {
                atKnots[k] = change[k * curves + curve];
            }
            run(lineTask, term, curve, line);
            follow();
        }
    }

    /** Takes in a change of m. */
    void moveMain(double[] change) {
        main.toStored(change, stored);
        context.team().run(mainTask, residual.length);
        follow();
    }

    /** The score of a multiple of some rows' values. */
    double score(double[][] rows) {
        double sum = 0;
        for (int chunk = 0; chunk < rows.length; chunk++) {
            sum += kernels.dot(rows[chunk], residual[chunk], shape.rowsIn(chunk), lanes);
        }
        return sum;
    }

    /** Takes in a change by a multiple of them. */
    void move(double[][] rows, double multiple) {
        for (int chunk = 0; chunk < rows.length; chunk++) {
            for (int i = 0; i < rows[chunk].length; i++) {
                scaled[i] = multiple * rows[chunk][i];
            }
            take(chunk, scaled);
        }
        follow();
    }

    private void run(ChunkTeam.Task task, AdditiveDesign term, int curve, AdditiveDesign.Line line) {
        positions = line.positions();
        multiplier = term.multipliers().of(curve);
        knots = line.line().size();
        context.team().run(task, residual.length);
    }

    private void addUpChunks(double[] out) {
        Arrays.fill(out, 0);
        for (double[] sums : chunkSums) {
            SmallVectors.addScaled(1, sums, out);
        }
    }

    private void startChunk(int chunk, Workspace work) {
        double[] eta = context.likelihood().linearPredictor(chunk, work.rows);
        kernels.multiplyAdd(minusWeight[chunk], eta, surrogate.response()[chunk], shape.rowsIn(chunk), residual[chunk]);
    }

    private void scoreLine(int chunk, Workspace work) {
        kernels.multiplyAdd(multiplier[chunk], residual[chunk], ZEROS, residual[chunk].length, work.rows);
        kernels.knotSums(positions[chunk], work.rows, shape.rowsIn(chunk), knots, chunkSums[chunk], work.lanes);
    }

    private void scoreMain(int chunk, Workspace work) {
        main.transposeTimes(kernels, chunk, residual[chunk], chunkSums[chunk], work.lanes);
    }

    private void moveLine(int chunk, Workspace work) {
        int rows = shape.rowsIn(chunk);
        Arrays.fill(work.rows, 0, RowMatrix.padded(rows), 0);
        kernels.addBrokenLine(positions[chunk], rows, atKnots, 0, knots, work.rows);
        kernels.multiplyAdd(multiplier[chunk], work.rows, ZEROS, rows, work.rows);
        take(chunk, work.rows);
    }

    private void moveMain(int chunk, Workspace work) {
        main.times(kernels, chunk, stored, work.rows);
        take(chunk, work.rows);
    }

    private void take(int chunk, double[] change) {
        int rows = shape.rowsIn(chunk);
        kernels.multiplyAdd(minusWeight[chunk], change, residual[chunk], rows, residual[chunk]);
        if (groups != null) {
            kernels.multiplyAdd(minusWeight[chunk], change, ZEROS, rows, changes[chunk]);
        }
    }

    private void follow() {
        if (groups != null) {
            groups.sum(changes, groupSums);
            absorb(groups);
        }
    }

    /** Moves each intercept so as to cancel its score in {@link #groupSums}. */
    private void absorb(GroupDesign grouping) {
        for (int g = 0; g < groupSums.length; g++) {
            groupSums[g] *= response[g];
            interceptShift[g] += groupSums[g];
        }
        for (int chunk = 0; chunk < residual.length; chunk++) {
            grouping.spreadWeighted(chunk, groupSums, minusWeight[chunk], residual[chunk]);
        }
    }
}

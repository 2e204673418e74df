package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The true likelihood, at a current point and one candidate, for a dispersion of 1. Each row's linear predictor is kept
 * term by term, so a move recomputes only the term that it changes. It works in double precision until {@link #choosePrecision}
 * finds that single is enough.
 */
public final class Likelihood implements FamilyLikelihood.Current {
    private final Design design;
    private final Kernels kernels;
    private final FamilyLikelihood family;
    private final ChunkTeam team;
    private final IndexParameters plain;
    private final RowMatrix shape;
    private final LinearContribution linear;
    private final IndexContribution[] indices;
    private final AdditiveContribution[] additive;
    private final Contribution[] terms;
    private final GroupContribution groups;
    private final ChunkTeam.Task task = this::passChunk;
    private final ChunkTeam.Task termsTask = this::sumTermsToAbsorb;
    private final ChunkTeam.Task gradientTask = this::gradientChunk;
    private final double[] storedGradient;
    private final double[][] residual;
    private final double[][] weight;
    private final double[][] chunkGradient;
    private final double[] chunkValue;

    private RowPass<?> rows;
    private double value;
    private double candidateValue;
    private double[] gradient;
    private double[] candidateGradient;
    private Extent extent = Extent.TERMS;
    private boolean keepsRows = true;
    private boolean gradientIsStale;
    private @Nullable Absorption absorption;
    /** Of the absorbing intercepts, times phi; 0 when none absorb. */
    private double logPrior;

    private double candidateLogPrior;

    /** How far a pass goes. */
    private enum Extent {
        TERMS,
        VALUE,
        GRADIENT
    }

    Likelihood(Design design, Kernels kernels, ChunkTeam team, Randomness random) {
        this.design = design;
        this.kernels = kernels;
        this.team = team;
        family = design.family().newLikelihood(design.outcomeRows(), kernels, random);
        plain = new Parameters(design).leading();
        shape = design.index();
        linear = new LinearContribution(design, kernels);
        indices = new IndexContribution[design.indexTerms().size()];
        for (int k = 0; k < indices.length; k++) {
            indices[k] = new IndexContribution(design.indexTerms().get(k), design.basis(), kernels);
        }
        additive = design.additiveTerms().stream()
                .map(term -> new AdditiveContribution(term, design.index(), kernels))
                .toArray(AdditiveContribution[]::new);
        terms = Stream.of(indices, additive, new Contribution[] {linear})
                .flatMap(Arrays::stream)
                .toArray(Contribution[]::new);
        rows = new DoublePass(design, kernels, family, terms);
        groups = new GroupContribution(design);
        int q = design.main().size();
        storedGradient = new double[q];
        gradient = new double[q];
        candidateGradient = new double[q];
        chunkGradient = new double[shape.chunks()][q];
        chunkValue = new double[shape.chunks()];
        residual = shape.newVector();
        weight = shape.newVector();
    }

    /** Whether passes keep {@link #residual} and {@link #weight}. On a large trial, writing them costs memory traffic. */
    public void keepRows(boolean keep) {
        keepsRows = keep;
    }

    /** Goes back to double precision. The current point is lost until {@link #moveTo}. */
    void useDouble() {
        if (isSingle()) {
            use(new DoublePass(design, kernels, family, terms));
        }
    }

    /** Changes from double to single precision if {@link Precision} allows it, and leaves the likelihood at the last anchor. */
    void choosePrecision(List<Parameters> anchors) {
        List<Parameters> points = Precision.pointsAmong(anchors);
        if (!kernels.isVector() || !Precision.isWorthTrying(design) || points.isEmpty()) {
            return;
        }
        KernelRehearsal.runForSinglePrecision(design.family().singleKernel());
        double[] exact = points.stream().mapToDouble(this::moveTo).toArray();
        use(new SinglePass(design, linear.singles(), family, terms));
        double[] errors = new double[exact.length];
        Arrays.setAll(
                errors, k -> (moveTo(points.get(k)) - exact[k]) / points.get(k).dispersion());
        if (!Precision.isEnough(errors)) {
            useDouble();
            moveTo(points.get(points.size() - 1));
        }
    }

    private void use(RowPass<?> pass) {
        rows = pass;
        for (IndexContribution index : indices) {
            index.useSingle(isSingle());
        }
    }

    /** Whether its passes are in single precision. */
    public boolean isSingle() {
        return rows instanceof SinglePass;
    }

    /** Makes these parameters the current point. */
    public double moveTo(Parameters point) {
        family.use(point.family);
        linear.moveTo(point.m);
        groups.moveTo(point.intercepts);
        for (int k = 0; k < indices.length; k++) {
            indices[k].moveTo(point.indices[k]);
        }
        for (int k = 0; k < additive.length; k++) {
            additive[k].moveTo(point.additive[k]);
        }
        pass(Extent.GRADIENT);
        accept();
        return value;
    }

    /** The log likelihood of a candidate with other linear main effects. */
    public double tryMain(double[] m) {
        startCandidate();
        linear.moveTo(m);
        return pass(Extent.GRADIENT);
    }

    /** Starts a candidate that is the current point, until {@link #move} changes its terms. */
    public void startCandidate() {
        groups.startCandidate();
        for (Contribution term : terms) {
            term.moved = false;
        }
    }

    public void move(double[] m) {
        linear.moveTo(m);
    }

    public void move(int term, IndexParameters to) {
        indices[term].moveTo(to);
    }

    /** Takes a position among the additive terms. */
    public void moveAdditive(int term, AdditiveParameters to) {
        additive[term].moveTo(to);
    }

    public void moveIntercepts(int grouping, double[] intercepts) {
        SmallVectors.copy(intercepts, groups.move(grouping));
    }

    /** The candidate's log likelihood. The gradient comes with it only where the update of m is sure to follow. */
    public double evaluateCandidate() {
        return pass(indices.length == 1 && groups.isEmpty() ? Extent.GRADIENT : Extent.VALUE);
    }

    @Override
    public void reevaluate() {
        startCandidate();
        pass(Extent.VALUE);
        accept();
    }

    public FamilyLikelihood family() {
        return family;
    }

    /** The log likelihood of a candidate with other linear main effects and another index term. It keeps the rows. */
    public double tryMainAndTerm(double[] m, int term, IndexParameters to) {
        startCandidate();
        linear.moveTo(m);
        indices[term].moveTo(to);
        return passKeepingRows(Extent.GRADIENT);
    }

    /** The log likelihood of a candidate with other intercepts in one grouping. It keeps the rows. */
    public double tryIntercepts(int grouping, double[] intercepts) {
        startCandidate();
        moveIntercepts(grouping, intercepts);
        return passKeepingRows(Extent.VALUE);
    }

    /**
     * While intercepts absorb: evaluates a candidate with another index term, and writes its whole linear predictor. Its
     * {@link #residual} is then the rows' own scores.
     */
    void expandAt(int term, IndexParameters to, double[][] eta) {
        startCandidate();
        indices[term].moveTo(to);
        pass(Extent.VALUE);
        for (int chunk = 0; chunk < eta.length; chunk++) {
            groups.addCandidate(chunk, Objects.requireNonNull(absorption).terms[chunk], eta[chunk]);
        }
    }

    private double passKeepingRows(Extent wanted) {
        boolean kept = keepsRows;
        keepsRows = true;
        double result = pass(wanted);
        keepsRows = kept;
        return result;
    }

    /**
     * Until {@link #stopAbsorbing}, one grouping's intercepts follow every candidate. Values then include their log prior,
     * gradients and residuals allow for their moving, and offsets leave them out.
     */
    public void absorbInto(Absorption intercepts, Parameters point) {
        absorption = intercepts;
        startCandidate();
        team.run(termsTask, shape.chunks());
        logPrior = intercepts.start(point, groups.current(intercepts.grouping));
        gradientIsStale = true;
    }

    /** Holds the intercepts still again, and writes to the point where they have come to. */
    public void stopAbsorbing(Parameters point) {
        int grouping = Objects.requireNonNull(absorption).grouping;
        SmallVectors.copy(groups.current(grouping), point.intercepts[grouping]);
        absorption = null;
        logPrior = candidateLogPrior = 0;
        gradientIsStale = true;
    }

    /** The log likelihood of a candidate with another direction and curve in the leading term, in the paper's window. */
    public double tryContrast(double[] beta, double[] gamma) {
        startCandidate();
        indices[0].moveTo(plain(beta, gamma));
        return pass(Extent.GRADIENT);
    }

    /** As {@link #tryContrast} where the rows' positions are known, and without the gradient. */
    public double tryCurve(double[][] positions, double[] gamma) {
        startCandidate();
        indices[0].moveCurveTo(positions, gamma);
        return pass(Extent.VALUE);
    }

    /** Changes the current linear term alone; value and gradient are stale until a candidate is accepted. */
    public void setOffset(double[] m) {
        startCandidate();
        linear.moveTo(m);
        pass(Extent.TERMS);
        accept();
    }

    /** Changes the current leading term alone; value and gradient are stale until a candidate is accepted. */
    public void setContrast(double[] beta, double[] gamma) {
        startCandidate();
        indices[0].moveTo(plain(beta, gamma));
        pass(Extent.TERMS);
        accept();
    }

    /** Makes the last candidate the current point. */
    public void accept() {
        rows.accept();
        groups.accept();
        double[] old = gradient;
        gradient = candidateGradient;
        candidateGradient = old;
        value = candidateValue;
        logPrior = candidateLogPrior;
        gradientIsStale = extent != Extent.GRADIENT;
    }

    @Override
    public double value() {
        return value + logPrior;
    }

    /** V'(y - mu) at the current point. Asking may cost a pass, and end the candidate. */
    public double[] gradient() {
        if (gradientIsStale) {
            startCandidate();
            pass(Extent.GRADIENT);
            accept();
        }
        return gradient;
    }

    public double[] candidateGradient() {
        return candidateGradient;
    }

    /** One chunk of an index or additive term's values at the current point: {@code scratch}, or an array not to be changed. */
    public double[] values(int term, int chunk, double[] scratch) {
        return rows.values(term, chunk, scratch);
    }

    /** One chunk of the current linear predictor, written to {@code scratch}. */
    @Override
    public double[] linearPredictor(int chunk, double[] scratch) {
        return offsetOf(RowPass.NONE, chunk, scratch);
    }

    /** One chunk of the current linear predictor without one index term: {@code scratch}, or an array not to be changed. */
    public double[] offsetOf(int term, int chunk, double[] scratch) {
        double[] sum = rows.sum(false, term, chunk, scratch);
        return groups.addCurrent(
                absorption == null ? GroupContribution.NONE : absorption.grouping, chunk, sum, scratch);
    }

    /** y - mu at the last point evaluated, accepted or not. */
    public double[][] residual() {
        return residual;
    }

    /** The working weights at the last point evaluated, accepted or not. */
    public double[][] weight() {
        return weight;
    }

    private IndexParameters plain(double[] beta, double[] gamma) {
        SmallVectors.copy(beta, plain.beta);
        SmallVectors.copy(gamma, plain.gamma);
        return plain;
    }

    private double pass(Extent wanted) {
        extent = wanted;
        if (absorption == null) {
            team.run(task, shape.chunks());
        } else {
            passAbsorbing(absorption);
        }
        candidateValue = 0;
        Arrays.fill(storedGradient, 0);
        for (int chunk = 0; chunk < chunkValue.length; chunk++) {
            candidateValue += chunkValue[chunk];
            SmallVectors.addScaled(1, chunkGradient[chunk], storedGradient);
        }
        design.main().fromStored(storedGradient, candidateGradient);
        return candidateValue + candidateLogPrior;
    }

    /** The intercepts need every chunk's terms, and the gradient every chunk's scores, so the pass goes in stages. */
    private void passAbsorbing(Absorption absorbing) {
        team.run(termsTask, shape.chunks());
        double[] intercepts = groups.move(absorbing.grouping);
        candidateLogPrior = absorbing.follow(intercepts);
        team.run(task, shape.chunks());
        if (extent == Extent.GRADIENT) {
            absorbing.adjustScores(intercepts, residual);
            team.run(gradientTask, shape.chunks());
        }
    }

    /** Every model has an index term, so the sum is written to the scratch space. */
    private double[] sumOfTerms(int chunk, double[] out, Workspace work) {
        rows.computeMoved(chunk, work);
        return rows.sum(true, RowPass.NONE, chunk, out);
    }

    private void sumTermsToAbsorb(int chunk, Workspace work) {
        sumOfTerms(chunk, Objects.requireNonNull(absorption).terms[chunk], work);
    }

    private void gradientChunk(int chunk, Workspace work) {
        rows.gradient(chunk, residual[chunk], chunkGradient[chunk], work);
    }

    private void passChunk(int chunk, Workspace work) {
        if (extent == Extent.TERMS) {
            rows.computeMoved(chunk, work);
            return;
        }
        double[] eta = groups.isEmpty()
                ? null
                : groups.addCandidate(
                        chunk,
                        absorption == null ? sumOfTerms(chunk, work.rows, work) : absorption.terms[chunk],
                        work.rows);
        boolean keeps = keepsRows || absorption != null;
        chunkValue[chunk] = rows.run(
                chunk,
                eta,
                keeps ? residual[chunk] : null,
                keeps ? weight[chunk] : null,
                extent == Extent.GRADIENT && absorption == null ? chunkGradient[chunk] : null,
                work);
    }

    /** An index or additive term's value in one row, at the current point. */
    public double valueOf(int term, int row) {
        return rows.value(term, row);
    }
}

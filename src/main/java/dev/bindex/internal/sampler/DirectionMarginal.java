package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.paper.PaperMarginal;
import dev.bindex.internal.sampler.start.CurveScoring;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.model.Method;

/**
 * The log posterior of beta with gamma integrated out, up to a constant, given a draw's m, phi and tau. The
 * likelihood is replaced by its normal approximation at that draw (for {@code paper}, at gamma's mode there), which
 * for normal errors is exact. Not thread-safe; allocates nothing once built.
 */
public final class DirectionMarginal {
    private static final double TOLERANCE = 1e-16;
    private static final int MAX_STEPS = 100;

    private final ChainContext context;
    private final DrawLayout layout;
    private final double[] scaled;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final double ridge;
    private final Parameters given;
    private final CurveScoring scoring;
    private final CurveStatistics statistics;
    private final PaperMarginal paper;
    private final CurveMarginal exact;

    DirectionMarginal(ChainContext context, double ridge, double[] draw) {
        Design design = context.design();
        this.context = context;
        this.ridge = ridge;
        layout = design.layout();
        scaled = new double[layout.size()];
        familyBlocks = layout.familyBlocks().toArray(ParameterBlock[]::new);
        curveScales = layout.curveScales().toArray(ParameterBlock[]::new);
        given = new Parameters(design);
        scoring = new CurveScoring(context);
        statistics = new CurveStatistics(layout.basis());
        paper = new PaperMarginal(layout.basis());
        exact = new CurveMarginal(new CurvePrior(design.basis()));
        conditionOn(draw);
    }

    /** Conditions on another draw. */
    public void conditionOn(double[] draw) {
        read(draw);
        context.likelihood().family().use(given.family);
        context.likelihood().setOffset(given.m);
        boolean atMode = layout.method() == Method.PAPER;
        scoring.score(
                given.leading().beta,
                given.leading().gamma,
                given.dispersion(),
                atMode ? ridge : 1,
                atMode ? TOLERANCE : Double.POSITIVE_INFINITY,
                MAX_STEPS);
    }

    private void read(double[] draw) {
        SmallVectors.copy(draw, scaled);
        layout.toSamplerUnits(scaled, context.design().scaling());
        layout.direction().read(scaled, given.leading().beta);
        layout.curve().read(scaled, given.leading().gamma);
        layout.main().read(scaled, given.m);
        GapDesign gaps = context.design().gaps();
        if (gaps != null) {
            gaps.read(scaled, given.m, given.leading().gamma);
        }
        for (int j = 0; j < familyBlocks.length; j++) {
            given.family[j] = scaled[familyBlocks[j].start()];
        }
        if (curveScales.length > 0) {
            given.leading().tau1 = scaled[curveScales[0].start()];
            given.leading().tau2 = scaled[curveScales[1].start()];
        }
    }

    /** The log density at a unit vector. */
    public double logDensity(double[] beta) {
        scoring.statisticsAt(beta, statistics);
        double logPrior = context.directionPrior().logDensity(beta);
        if (layout.method() == Method.PAPER) {
            return logPrior + paper.evaluate(statistics, ridge);
        }
        exact.reduce(statistics, given.leading().tau2);
        return logPrior + exact.logDensity(given.leading().tau1);
    }
}

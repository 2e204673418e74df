package dev.bindex.internal.study;

import dev.bindex.Benefit;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Predictions;
import dev.bindex.Summary;
import java.io.Serializable;

/**
 * How well a fit recovers the contrast of new patients whose truth is known, and what it cost.
 *
 * @param rmse the root mean squared error of the contrast's posterior mean
 * @param coverage the share whose 95% interval holds their true contrast
 * @param correct the share who are recommended their better arm
 * @param seconds of warm-up and sampling, summed over the chains
 */
public record Accuracy(double rmse, double coverage, double correct, boolean converged, double seconds)
        implements Serializable {
    public static Accuracy of(Fit fit, SimulatedTrial test) {
        Predictions predictions = fit.predictor().threads(1).predict(test.table());
        int size = predictions.size();
        double squares = 0;
        double covered = 0;
        double correct = 0;
        for (int i = 0; i < size; i++) {
            Benefit benefit = predictions.get(i).orElseThrow();
            Estimate contrast = benefit.contrast();
            double truth = test.contrast()[i];
            squares += (contrast.mean() - truth) * (contrast.mean() - truth);
            covered += contrast.lower() <= truth && truth <= contrast.upper() ? 1 : 0;
            correct += benefit.recommendsTreatment() == (truth < 0) ? 1 : 0;
        }
        Summary summary = fit.summary();
        return new Accuracy(
                Math.sqrt(squares / size),
                covered / size,
                correct / size,
                summary.converged(),
                summary.warmupSeconds() + summary.samplingSeconds());
    }
}

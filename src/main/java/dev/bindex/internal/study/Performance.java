package dev.bindex.internal.study;

import dev.bindex.Benefit;
import dev.bindex.Predictions;
import dev.bindex.Predictor;
import dev.bindex.internal.family.Link;
import java.io.Serializable;

/**
 * How a fit to a binary outcome does on new patients whose truth is known. Each figure is an expectation over their
 * arms and outcomes, so only their covariates add noise.
 *
 * @param correct the share who are recommended their better arm
 * @param regret the event rate under the fitted rule, less that under the best rule
 * @param deviance minus twice the mean log probability given to the outcome
 * @param coverage the share whose 95% interval holds their true contrast
 */
public record Performance(double correct, double regret, double deviance, double coverage) implements Serializable {
    public static Performance of(Predictor predictor, SimulatedTrial test) {
        Predictions predictions = predictor.predict(test.table());
        int size = predictions.size();
        double correct = 0;
        double regret = 0;
        double deviance = 0;
        double covered = 0;
        for (int i = 0; i < size; i++) {
            Benefit benefit = predictions.get(i).orElseThrow();
            double truth = test.contrast()[i];
            double control = Link.LOGIT.mean(test.baseline()[i] - truth / 2);
            double treated = Link.LOGIT.mean(test.baseline()[i] + truth / 2);
            boolean right = benefit.recommendsTreatment() == (truth < 0);
            correct += right ? 1 : 0;
            regret += right ? 0 : Math.abs(treated - control);
            deviance += logLoss(control, benefit.meanControl().orElseThrow())
                    + logLoss(treated, benefit.meanTreated().orElseThrow());
            covered += benefit.contrast().lower() <= truth
                            && truth <= benefit.contrast().upper()
                    ? 1
                    : 0;
        }
        return new Performance(correct / size, regret / size, deviance / size, covered / size);
    }

    private static double logLoss(double truth, double predicted) {
        return -truth * StrictMath.log(predicted) - (1 - truth) * StrictMath.log1p(-predicted);
    }
}

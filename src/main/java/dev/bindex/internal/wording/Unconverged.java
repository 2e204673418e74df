package dev.bindex.internal.wording;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.checks.PatientPlaces;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.summary.Convergence;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Advice;
import dev.bindex.model.Disagreement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The warning about chains that have not converged: what they disagree on, what that leaves standing, and what to do. */
public final class Unconverged {
    /** An ESS that is too low is also uncertain, so a longer run aims this much higher. */
    private static final double MARGIN = 2;

    private static final int LEAST_GROWTH = 4;
    private static final int MOST_GROWTH = 32;
    /** The Monte Carlo error of an average over modes falls as the root of the number of chains. */
    private static final int MANY_CHAINS = 16;

    private Unconverged() {}

    static Advice warning(Findings findings, DrawSample sample, RunFacts run) {
        Convergence convergence = findings.convergence();
        if (Double.isNaN(convergence.maxRhat() + convergence.minEss())) {
            return new Advice(
                    "Convergence cannot be judged: the chains are too short or have not moved.",
                    "Do not rely on these results.",
                    "Run more draws.");
        }
        String cause = "The chains have not converged: " + faults(convergence) + ". " + about(findings);
        return remedy(findings, sample, run).forFault(cause.strip(), consequence(findings));
    }

    private static String faults(Convergence convergence) {
        List<String> faults = new ArrayList<>();
        if (convergence.maxRhat() > Convergence.RHAT_LIMIT) {
            faults.add("R-hat is " + Numbers.fixed(Math.ceil(1000 * convergence.maxRhat()) / 1000, 3) + " for "
                    + convergence.worstRhat().name() + " (it should be at most " + Convergence.RHAT_LIMIT + ")");
        }
        if (convergence.minEss() < Convergence.LEAST_ESS) {
            faults.add("the effective sample size is " + (long) convergence.minEss() + " for "
                    + convergence.worstEss().name() + " (it should be at least "
                    + Numbers.plain(Convergence.LEAST_ESS) + ")");
        }
        return String.join(", and ", faults);
    }

    private static String about(Findings findings) {
        Disagreement found = findings.disagreement();
        if (found == null) {
            return "";
        }
        String average = "They " + (found.aboutAverage() ? "disagree" : "agree") + " on the average effect ("
                + Numbers.format(Collections.min(found.averageByChain())) + " to "
                + Numbers.format(Collections.max(found.averageByChain())) + " by chain).";
        return found.patients() == 0
                ? average
                : average + " " + patients(found, findings.placeUnit()) + " " + recommendations(found);
    }

    private static String patients(Disagreement found, String unit) {
        String compared = Labels.count(found.patients(), "patient") + " compared";
        if (found.disputed() == 0) {
            return "They agree on the effect of each of the " + compared + ".";
        }
        String marked = found.covariate().isEmpty()
                ? ""
                : ", mainly those with " + (found.highValues() ? "high" : "low") + " values of "
                        + Labels.quote(found.covariate());
        return "They disagree on the effect of " + Numbers.count(found.disputed()) + " of the " + compared + marked
                + (found.disputed() > found.mostDisputed().size() ? ", and most on " : ": ")
                + PatientPlaces.inWords(unit, found.mostDisputed(), 0) + ".";
    }

    private static String recommendations(Disagreement found) {
        if (found.recommendationsDiffer() == 0) {
            return "No recommendation differs between chains.";
        }
        return "The recommendation differs between chains for "
                + Labels.count(found.recommendationsDiffer(), "patient")
                + (found.recommendationsOpposed() == 0
                        ? ", but no two chains are 80% sure of opposite arms."
                        : ", and for " + Numbers.count(found.recommendationsOpposed())
                                + " two chains are 80% sure of opposite arms.");
    }

    /** What the fault leaves standing. */
    public static String consequence(Findings findings) {
        Disagreement found = findings.disagreement();
        if (found == null || found.aboutAverage() || findings.checks().reach(Verdict.Harm.CONFOUNDED)) {
            return "Do not rely on these results yet.";
        }
        return found.disputed() > 0 || found.patients() == 0
                ? "Do not rely yet on the results for single patients."
                : "The effects are unlikely to change much, but their intervals and the main effects may.";
    }

    private static Remedy remedy(Findings findings, DrawSample sample, RunFacts run) {
        if (findings.checks().reach(Verdict.Harm.CONFOUNDED)) {
            return new Remedy("More draws will not help, because the data cannot tell some of the effects apart.");
        }
        if (run.partial()) {
            return new Remedy("Let the fit finish.");
        }
        long length = DrawSample.ceilingOf(sample.total(), sample.chains());
        Disagreement found = findings.disagreement();
        if (found == null || !found.separateModes()) {
            return new Remedy("Extend the fit with " + Setting.RESUME_DRAWS.to(growth(findings) * length) + ".");
        }
        String modes = "Each chain has settled on its own account of the data, so a longer run is unlikely to help. ";
        if (sample.chains() >= MANY_CHAINS) {
            return new Remedy(modes + "The results average over these accounts, and their intervals include the"
                    + " differences. A simpler model, with fewer index covariates or terms, may converge.");
        }
        return new Remedy(modes + "More chains will not agree either, but their average depends less on the seed.")
                .with(Setting.CHAINS, MANY_CHAINS)
                .with(Setting.DRAWS, DrawSample.ceilingOf(sample.total(), MANY_CHAINS));
    }

    /** The ESS grows in step with the length, and the excess of R-hat falls so. */
    private static int growth(Findings findings) {
        Convergence convergence = findings.convergence();
        double shortfall = Math.max(
                Convergence.LEAST_ESS / convergence.minEss(),
                (convergence.maxRhat() - 1) / (Convergence.RHAT_LIMIT - 1));
        return (int) Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, Math.ceil(MARGIN * shortfall)));
    }
}

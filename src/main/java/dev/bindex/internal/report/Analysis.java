package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.run.RunReport;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.internal.wording.Variation;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What every part of the page is made from: the same draws and findings as the fit's summary.
 *
 * @param trial null if the patients were removed from the fit
 */
record Analysis(
        Manifest manifest,
        FittedModel model,
        DrawSample sample,
        Findings findings,
        RunFacts run,
        Wording wording,
        @Nullable Trial trial) {

    static Analysis of(StoredFit fit) {
        Manifest manifest = fit.manifest();
        FittedModel model = fit.fittedModel();
        DrawSample sample = fit.sample();
        Trial trial = fit.trial().orElse(null);
        Workers workers = Workers.allCores();
        ModelChecks checks = fit.checked(workers).manifest().checks();
        Findings findings = Findings.of(sample, fit, model, manifest.encoding(), trial, checks, workers);
        Wording wording = new Wording(manifest.encoding(), model, 1);
        return new Analysis(manifest, model, sample, findings, RunReport.facts(manifest), wording, trial);
    }

    /** The same fit as each arm after the control sees it. The whole speaks of the first. */
    List<Analysis> comparisons() {
        List<DrawSample> samples = sample.comparisons();
        return IntStream.range(0, samples.size())
                .mapToObj(k -> new Analysis(
                        manifest,
                        model,
                        samples.get(k),
                        findings,
                        run,
                        new Wording(manifest.encoding(), model, k + 1),
                        trial))
                .toList();
    }

    DrawLayout layout() {
        return sample.layout();
    }

    Marginal averageEffect() {
        return findings.parameters().get(layout().averageEffect().start());
    }

    Marginal effectSpread() {
        return findings.parameters().get(layout().effectSd().start());
    }

    Variation variation() {
        return Variation.of(findings, layout());
    }
}

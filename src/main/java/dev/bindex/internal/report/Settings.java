package dev.bindex.internal.report;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.FamilyParameter;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.Origin;
import dev.bindex.internal.term.AdditivePrior;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.FlagWording;
import dev.bindex.internal.wording.Remarks;
import dev.bindex.model.Additive;
import dev.bindex.model.Advice;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The data, model, priors and sampler of a fit, in words. */
final class Settings {
    record SettingRow(String name, String value) {}

    private final Analysis analysis;
    private final Manifest manifest;
    private final Encoding encoding;
    private final Prior prior;
    private final List<SettingRow> rows = new ArrayList<>();

    private Settings(Analysis analysis) {
        this.analysis = analysis;
        manifest = analysis.manifest();
        encoding = manifest.encoding();
        prior = analysis.model().settings().prior();
    }

    static List<SettingRow> of(Analysis analysis) {
        Settings settings = new Settings(analysis);
        settings.addData();
        settings.addModel();
        settings.addPriors();
        settings.addSampler();
        return settings.rows;
    }

    private void add(String name, String value) {
        if (!value.isEmpty()) {
            rows.add(new SettingRow(name, Display.label(value)));
        }
    }

    private void addData() {
        Origin origin = manifest.origin();
        add("Data", origin.path().equals("-") ? "standard input" : origin.path().replaceAll(".*[/\\\\]", ""));
        add("SHA-256 of the data", origin.sha256());
        encoding.filter().ifPresent(filter -> add("Rows used", filter.describe()));
        add(
                GroupWords.any(analysis) ? "Rows" : "Patients",
                Numbers.count(analysis.run().patients()) + " analysed, " + dropped());
        add("Groups", GroupWords.counts(analysis));
        encoding.incomplete()
                .ifPresent(kept -> add(
                        "Missing covariates",
                        "kept " + kept.describe() + "; a number takes its mean, and a missing label is a level"));
        List<String> arms = encoding.arms().stream().map(OutcomeView::quoted).toList();
        add(
                "Arms",
                encoding.label(encoding.treatment()) + ": " + Display.list(arms.subList(1, arms.size()))
                        + (arms.size() == 2 ? " is" : " are") + " treated, " + arms.get(0) + " is control");
        add(
                "Chance of treatment",
                Display.list(manifest.scaling().shares().stream()
                                .skip(1)
                                .map(Numbers::format)
                                .toList())
                        + encoding.propensity()
                                .map(column -> " on average, from " + encoding.label(column.name()))
                                .orElse(""));
    }

    /** Counts only: the notes made when the file was read may quote single patients' values. */
    private String dropped() {
        String causes = manifest.trial().droppedByColumn().entrySet().stream()
                .map(cause -> encoding.label(cause.getKey()) + " in " + Numbers.count(cause.getValue()))
                .collect(Collectors.joining(", "));
        int dropped = analysis.run().dropped();
        return dropped == 0 ? "none left out" : Numbers.count(dropped) + " left out (missing " + causes + ")";
    }

    private void addModel() {
        Wording wording = analysis.wording();
        String family = wording.family().words().name() + ", with the "
                + Text.name(wording.family().link()) + " link";
        add(
                "Outcome",
                wording.definition() + ", " + family
                        + encoding.exposure()
                                .map(column -> " and exposure " + encoding.label(column.name()))
                                .orElse(""));
        add("Levels, lowest first", String.join(", ", wording.family().levels()));
        add("Horizon", ArmSection.horizon(wording));
        add("Model", ExtensionWords.model(analysis.layout()));
        add(analysis.layout().extensions().indices() > 1 ? "Indices" : "Index", terms(encoding.index()));
        add("Main effects", encoding.main().isEmpty() ? "the intercept only" : terms(encoding.main()));
        add("Normal scores", ExtensionWords.normalScores(analysis.layout().extensions(), encoding));
        add("Benefit", wording.benefit());
    }

    private String terms(List<Encoding.Covariate> covariates) {
        return covariates.stream()
                .map(covariate -> covariate.factors().stream()
                        .map(factor -> encoding.label(factor.column()))
                        .collect(Collectors.joining(":")))
                .distinct()
                .collect(Collectors.joining(", "));
    }

    private void addPriors() {
        Extensions extensions = analysis.layout().extensions();
        boolean several = extensions.indices() > 1;
        add(several ? "Prior on the first index" : "Prior on the index", directionPrior());
        add("Prior on which covariates an index uses", ExtensionWords.sparsity(analysis.layout()));
        add(
                several ? "Prior on f1" : "Prior on f",
                analysis.layout().method() == Method.EXACT
                        ? CurvePrior.describe()
                        : "the paper's: centred on a ridge estimate from these data, with the ridge chosen by GCV");
        add("Prior on the other terms", ExtensionWords.furtherTerms(analysis.layout()));
        add("Limits on the index terms", ExtensionWords.guard(analysis.layout()));
        add("Prior on the knots", ExtensionWords.windows(extensions));
        add(
                "Prior on each covariate's own term",
                extensions.additive() == Additive.NONE ? "" : AdditivePrior.describe());
        add("Prior on main effects", mainPrior());
        add("Prior on the groups' intercepts", GroupWords.prior(analysis));
        OutcomeFamily family = analysis.wording().family();
        for (FamilyParameter parameter : Traces.oneOfEachKind(family)) {
            add(
                    "Prior on the " + parameter.title(),
                    parameter.prior()
                            + (parameter.units() == ParameterBlock.Units.VARIANCE
                                    ? "; like the defaults above, for the standardised outcome"
                                    : ""));
        }
    }

    private String directionPrior() {
        if (prior.concentration() == 0) {
            return "flat: every direction is equally likely";
        }
        String centre = prior.directionEstimated()
                ? "the estimate from these same data"
                : prior.direction().entrySet().stream()
                        .map(entry -> entry.getKey() + " " + Numbers.format(entry.getValue()))
                        .collect(Collectors.joining(", "));
        return "von Mises-Fisher with concentration " + Numbers.format(prior.concentration()) + ", centred on "
                + centre;
    }

    private String mainPrior() {
        String defaults = "intercept " + normal(MainPrior.INTERCEPT_SD) + ", others "
                + (analysis.layout().extensions().sparse()
                        ? "N(0, s²), with s half-normal(" + Numbers.plain(MainPrior.LEARNED_SD_SCALE) + "),"
                        : normal(MainPrior.EFFECT_SD))
                + " per standard deviation or per 0/1 step";
        List<String> names = prior.mainNames();
        if (names.isEmpty()) {
            return defaults;
        }
        double[] mean = prior.mainMean();
        double[][] covariance = prior.mainCovariance();
        return IntStream.range(0, names.size())
                .mapToObj(j -> names.get(j) + " " + Numbers.format(mean[j]) + " (sd "
                        + Numbers.format(Math.sqrt(covariance[j][j])) + ")")
                .collect(Collectors.joining(", ", "jointly normal, per unit: ", ". For any not listed: " + defaults));
    }

    private static String normal(double sd) {
        return "N(0, " + Numbers.plain(sd) + "²)";
    }

    private void addSampler() {
        double proposal = analysis.model().settings().proposalConcentration();
        int thin = manifest.settings().thin();
        add(
                "Sampler",
                "the " + analysis.layout().method().name().toLowerCase(Locale.ROOT) + " method; "
                        + Labels.count(manifest.chains().size(), "chain") + ", each with "
                        + Labels.count(analysis.model().settings().warmup(), "warm-up sweep") + "; "
                        + Labels.count(analysis.sample().total(), "draw") + " in all"
                        + (thin > 1 ? ", keeping 1 sweep in " + Numbers.count(thin) : "")
                        + (proposal > 0 ? "; proposal concentration " + Numbers.format(proposal) : ""));
        add("Seed", Long.toString(analysis.model().settings().seed()));
        add("Version", "bindex " + manifest.version());
        add(
                "Back end",
                manifest.chains().stream().map(ChainRecord::backend).distinct().collect(Collectors.joining("; ")));
        add(
                "Notes",
                FlagWording.ANY_FOLDER.apply(String.join(
                        " ",
                        Remarks.notes(
                                        analysis.findings(),
                                        analysis.sample(),
                                        analysis.model(),
                                        analysis.manifest().encoding(),
                                        analysis.run())
                                .stream()
                                .map(Advice::text)
                                .toList())));
    }
}

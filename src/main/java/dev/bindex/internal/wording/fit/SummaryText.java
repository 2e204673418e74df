package dev.bindex.internal.wording.fit;

import dev.bindex.ArmEffect;
import dev.bindex.ArmSummary;
import dev.bindex.Check;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.GroupEffect;
import dev.bindex.Model;
import dev.bindex.Parameter;
import dev.bindex.Summary;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.FamilyParameter;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.text.TextTable;
import dev.bindex.internal.wording.FlagWording;
import dev.bindex.internal.wording.Variation;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A fit's summary for people: what was fitted, what was found, and how well the chains mixed. */
public final class SummaryText {
    static final String INTERVAL = "95% interval";

    private final Summary summary;
    private final Model model;
    private final Encoding encoding;
    private final PrintWriter out;

    private SummaryText(Fit fit, PrintWriter out) {
        this.summary = fit.summary();
        this.model = fit.model();
        this.encoding = fit.encoding();
        this.out = out;
    }

    /** The whole summary, in which {@code refit} gives the command that a note advises. */
    public static String of(Fit fit, UnaryOperator<String> refit) {
        StringWriter printed = new StringWriter();
        PrintWriter out = new PrintWriter(printed);
        SummaryText text = new SummaryText(fit, out);
        text.printSetting();
        text.printEffect();
        GroupText.print(text.summary, out);
        OutcomeText.printArms(text.summary, out);
        OutcomeText.printSecondOpinion(text.summary, text.encoding, out);
        ModifierText.print(text.summary, out);
        text.printDirection();
        text.printGaps();
        text.printMainEffects();
        text.printChecks();
        text.printConvergence(refit);
        return printed.toString();
    }

    /** The choices on which every recommendation turns. */
    public static List<String> choices(Encoding encoding, Model model) {
        String threshold = model.threshold() == 0
                ? ""
                : "; only an effect past " + Numbers.format(model.threshold()) + " counts as benefit";
        return List.of(
                "Arms     " + encoding.treatment() + ": treated "
                        + Labels.list(encoding.arms().subList(1, encoding.arms().size()), Trial.MOST_ARMS)
                        + ", control '" + encoding.control() + "'",
                "Outcome  " + OutcomeText.describe(encoding, model),
                "Benefit  " + OutcomeText.preference(encoding, model)
                        + (model.higherIsBetter() ? "" : " (--higher-is-better reverses this)") + threshold);
    }

    /** A summary's line on a model that is settled for its trial; nothing for the paper's. */
    public static Optional<String> describe(Model model) {
        String parts = Stream.of(
                        model.indices() > 1 ? model.indices() + " indices" : "",
                        model.prognosticIndices() > 0
                                ? model.prognosticIndices() + " prognostic "
                                        + (model.prognosticIndices() == 1 ? "index" : "indices")
                                : "",
                        switch (model.additive()) {
                            case NONE -> "";
                            case MAIN -> "additive main effects";
                            case EFFECT -> "additive terms in the effect";
                            case BOTH -> "additive terms";
                        },
                        model.sparse() ? "sparse" : "",
                        model.varianceByArm() ? "a variance by arm" : "",
                        model.normalScores().isEmpty() ? "" : "normal scores of " + Labels.list(model.normalScores()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        return parts.isEmpty() ? Optional.empty() : Optional.of("Model    " + parts);
    }

    private void printSetting() {
        out.println("Trial    " + Numbers.count(summary.patients())
                + (summary.groups().isEmpty() ? " patients" : " rows")
                + (summary.dropped() == 0
                        ? ""
                        : "; " + Numbers.count(summary.dropped()) + " more had missing values" + droppedByArm()));
        for (GroupEffect groups : summary.groups()) {
            out.println("Groups   " + Numbers.count(groups.count()) + " by " + groups.name()
                    + (groups.randomisedWhole() ? ", each in one arm" : "") + ", with random intercepts"
                    + (groups.effectSd().isPresent() ? " and effects" : ""));
        }
        encoding.filter().ifPresent(filter -> out.println("Filter   kept " + filter.describe()));
        encoding.incomplete().ifPresent(kept -> out.println("Gaps     kept " + kept.describe()));
        choices(encoding, model).forEach(out::println);
        printReferences();
        describe(model).ifPresent(out::println);
        printPrior(model.prior());
        out.println("Sampler  " + Text.name(summary.method()) + " method, " + Numbers.count(summary.draws())
                + " draws from " + summary.chains() + (summary.chains() == 1 ? " chain" : " chains") + ", seed "
                + model.seed() + ", " + summary.kernels() + " kernels" + (summary.partial() ? " (partial)" : ""));
    }

    private String droppedByArm() {
        return summary.droppedControl().isEmpty()
                ? ""
                : controlLast()
                        .map(arm -> Numbers.count(arm.dropped().orElseThrow()) + " on '" + arm.name() + "'")
                        .collect(Collectors.joining(", ", " (", ")"));
    }

    private Stream<ArmSummary> controlLast() {
        return Stream.concat(
                summary.arms().stream().skip(1), summary.arms().stream().limit(1));
    }

    /** What follows a label, to say which arm it is of; nothing if there are two. */
    static String of(Summary summary, ArmEffect effect) {
        return summary.arms().size() == 2 ? "" : ": '" + effect.arm() + "'";
    }

    /** Enough for the best known of the average effects. */
    static int decimals(Summary summary) {
        return Numbers.decimalsFor(summary.effects().stream()
                .mapToDouble(effect -> effect.averageEffect().sd())
                .min()
                .orElseThrow());
    }

    private void printReferences() {
        List<String> levels = new ArrayList<>();
        encoding.references().forEach((column, level) -> levels.add(column + " '" + level + "'"));
        if (!levels.isEmpty()) {
            out.println(
                    "Levels   reference " + (levels.size() == 1 ? "level: " : "levels: ") + String.join(", ", levels));
        }
    }

    private void printPrior(Prior prior) {
        List<String> parts = new ArrayList<>();
        if (prior.concentration() > 0) {
            parts.add((prior.directionEstimated() ? "direction from this trial" : "given direction")
                    + ", concentration " + Numbers.format(prior.concentration()));
        }
        if (!prior.mainNames().isEmpty()) {
            parts.add("given for " + prior.mainNames().size() + " of the main effects");
        }
        if (!parts.isEmpty()) {
            out.println("Prior    " + String.join("; ", parts));
        }
    }

    private void printEffect() {
        OutcomeFamily family = Families.of(summary.family());
        String ratio = family.words().effect();
        boolean hasRatio = family.link().givesRatio();
        int decimals = decimals(summary);
        boolean two = summary.arms().size() == 2;
        heading("Treatment effect: " + family.words().contrast()
                + (two ? ", treated against control" : ", each arm against '" + summary.control() + "'"));
        TextTable table = new TextTable("", "estimate", INTERVAL);
        for (ArmEffect effect : summary.effects()) {
            Estimate average = effect.averageEffect();
            table.row(cells("Average over patients" + of(summary, effect), average, decimals));
            if (hasRatio) {
                Estimate asRatio =
                        new Estimate(Math.exp(average.mean()), 0, Math.exp(average.lower()), Math.exp(average.upper()));
                table.row(cells("  as " + (ratio.startsWith("o") ? "an " : "a ") + ratio, asRatio, decimals));
            }
            table.row(cells((two ? "Spread" : "  spread") + " (sd) across patients", effect.effectSpread(), decimals));
        }
        table.print(out);
        if (two) {
            summary.treatmentShare()
                    .ifPresent(share ->
                            out.println("  Recommended: '" + summary.treated() + "' for " + Numbers.percent(share)
                                    + " of patients, '" + summary.control() + "' for " + Numbers.percent(1 - share)));
        } else {
            printArms();
        }
        out.println("  " + Variation.verdict(summary.effectVaries()));
    }

    private void printArms() {
        out.println();
        TextTable table = new TextTable(
                "Arm", summary.groups().isEmpty() ? "patients" : "rows", "best on average", "recommended for");
        for (ArmSummary arm : summary.arms()) {
            table.row(
                    arm.name(),
                    Numbers.count(arm.patients().orElseThrow()),
                    Numbers.probability(arm.probabilityBest()),
                    arm.shareRecommended().isPresent()
                            ? Numbers.percent(arm.shareRecommended().getAsDouble())
                            : "-");
        }
        table.print(out);
    }

    private void printDirection() {
        if (model.indices() > 1 || model.additive().inEffect()) {
            return;
        }
        if (summary.direction().size() == 1) {
            heading("The index is " + covariate(summary.direction().get(0))
                    + " alone, so it has no direction to estimate.");
            return;
        }
        heading("Index coefficients, scaled to length 1");
        if (!summary.directionDetermined()) {
            out.println("  The data do not determine the direction: read no meaning into these.");
        }
        TextTable table = new TextTable("", "per sd", INTERVAL, "raw units", INTERVAL);
        List<Parameter> raw = summary.rawDirection();
        for (int j = 0; j < raw.size(); j++) {
            Parameter beta = summary.direction().get(j);
            Estimate perUnit = raw.get(j).estimate();
            int decimals = Numbers.decimalsFor(perUnit.sd());
            table.row(
                    covariate(beta),
                    Numbers.fixed(beta.estimate().mean(), 2),
                    interval(beta.estimate(), 2),
                    Numbers.fixed(perUnit.mean(), decimals),
                    interval(perUnit, decimals));
        }
        table.print(out);
        if (summary.direction().stream().map(SummaryText::covariate).anyMatch(model.normalScores()::contains)) {
            out.println("  For normal scores, per sd is of the score, and raw units are an average over the patients.");
        }
    }

    private void printGaps() {
        if (encoding.gaps().isEmpty()) {
            return;
        }
        heading("Patients who lack a covariate: their effect, less that of like patients measured at its mean");
        TextTable table = new TextTable("", "estimate", INTERVAL, "R-hat", "bulk ESS", "tail ESS");
        int decimals = decimals(summary);
        for (Encoding.Covariate gap : encoding.gaps()) {
            for (ArmEffect effect : summary.effects()) {
                String block = summary.arms().size() == 2 ? "gap" : "gap[" + effect.arm() + "]";
                addDiagnosed(
                        table,
                        gap.name() + of(summary, effect),
                        summary.parameter(block + "[" + gap.name() + "]"),
                        decimals);
            }
        }
        table.print(out);
    }

    private void printMainEffects() {
        heading("Main effects, per sd of each covariate (0/1 covariates: 1 against 0)");
        if (model.prognosticIndices() > 0 || model.additive().inMain()) {
            out.println("  These are the linear part only; the model adds curves to them.");
        }
        TextTable table = new TextTable("", "estimate", INTERVAL, "R-hat", "bulk ESS", "tail ESS");
        List<Parameter> effects = summary.parameters().stream()
                .filter(parameter -> parameter.name().startsWith("m["))
                .toList();
        int decimals = decimals(summary);
        effects.forEach(effect -> addDiagnosed(table, covariate(effect), effect, decimals));
        OutcomeFamily family = Families.of(model.family());
        for (FamilyParameter own : (model.varianceByArm()
                        ? family.withVarianceByArm(
                                        summary.arms().size() == 2 ? OutcomeFamily.TWO_ARMS : encoding.arms())
                                .orElse(family)
                        : family)
                .parameters()) {
            Parameter parameter = summary.parameter(own.name());
            addDiagnosed(
                    table,
                    Text.capitalised(own.title()),
                    parameter,
                    Numbers.decimalsFor(parameter.estimate().sd()));
        }
        for (GroupEffect groups : summary.groups()) {
            Parameter sd = groups.sd();
            addDiagnosed(
                    table,
                    "Sd between groups: " + groups.name(),
                    sd,
                    Numbers.decimalsFor(sd.estimate().sd()));
        }
        table.print(out);
    }

    /** The warnings that follow explain each failure. */
    private void printChecks() {
        if (summary.checks().isEmpty()) {
            return;
        }
        out.println();
        for (boolean passed : new boolean[] {false, true}) {
            List<String> names = summary.checks().stream()
                    .filter(check -> check.passed() == passed)
                    .map(Check::name)
                    .toList();
            if (!names.isEmpty()) {
                out.println(Text.wrap((passed ? "Checks passed: " : "Checks FAILED: ") + String.join(", ", names)));
            }
        }
    }

    private void printConvergence(UnaryOperator<String> refit) {
        heading((summary.converged() ? "Converged" : "NOT converged") + ": largest R-hat "
                + Numbers.fixed(summary.maxRhat(), 3) + ", least bulk ESS " + size(summary.minEss()) + ", over "
                + summary.monitored().size() + " quantities");
        summary.notes().forEach(note -> out.println(Text.wrap(FlagWording.ANY_FOLDER.apply(note)) + refit.apply(note)));
    }

    private void heading(String title) {
        out.println();
        out.println(title);
    }

    private static void addDiagnosed(TextTable table, String label, Parameter parameter, int decimals) {
        table.row(
                label,
                Numbers.fixed(parameter.estimate().mean(), decimals),
                interval(parameter.estimate(), decimals),
                Numbers.fixed(parameter.rhat(), 3),
                size(parameter.essBulk()),
                size(parameter.essTail()));
    }

    static String[] cells(String label, Estimate estimate, int decimals) {
        return new String[] {label, Numbers.fixed(estimate.mean(), decimals), interval(estimate, decimals)};
    }

    /** The upper limit is padded, so that limits line up whatever their signs. */
    static String interval(Estimate estimate, int decimals) {
        String upper = Numbers.fixed(estimate.upper(), decimals);
        return Numbers.fixed(estimate.lower(), decimals) + (upper.startsWith("-") ? " to " : " to  ") + upper;
    }

    private static String size(double effectiveDraws) {
        return Double.isFinite(effectiveDraws) ? Numbers.count((long) effectiveDraws) : "-";
    }

    /** The name inside the brackets of beta[...] or m[...]. */
    private static String covariate(Parameter parameter) {
        String name = parameter.name();
        return name.substring(name.indexOf('[') + 1, name.length() - 1);
    }
}

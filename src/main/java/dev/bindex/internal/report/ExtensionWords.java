package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.TermPrior;
import dev.bindex.internal.term.WindowPrior;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Additive;
import dev.bindex.table.Encoding;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The form of the model, and the priors of its extensions, in words. Each is empty where it does not apply. */
final class ExtensionWords {
    private ExtensionWords() {}

    static String model(DrawLayout layout) {
        Extensions extensions = layout.extensions();
        boolean oneCurve = extensions.indices() + extensions.prognosticIndices() == 1;
        return predictor(layout.outcomeFamily()) + " main effects"
                + (extensions.additive().inMain() ? " + a curve for each" : "")
                + (layout.groupSd() == null ? "" : " + group intercepts")
                + (layout.groupEffectSd() == null ? "" : " + (treated − chance of treatment) × group effects")
                + (extensions.prognosticIndices() == 0
                        ? ""
                        : " + " + sum("g", "prognostic index", extensions.prognosticIndices()))
                + (layout.comparisons().size() == 1
                        ? " + (treated − chance of treatment) × "
                        : " + for each arm, (in that arm − its chance) × its own ")
                + (extensions.hasOneIndex()
                        ? "f(index)"
                        : "[" + sum("f", "index", extensions.indices())
                                + (extensions.additive().inEffect() ? " + a term for each covariate]" : "]"))
                + (oneCurve
                        ? ", where f"
                        : extensions.additive() == Additive.NONE
                                ? ", where each curve"
                                : ", where each curve of an index")
                + " is a sum of " + layout.basis()
                + " cubic B-splines";
    }

    private static String predictor(OutcomeFamily family) {
        return family.baselineHazard()
                .map(hazard -> "log " + (hazard.hasCompetingEvents() ? "subdistribution " : "")
                        + "hazard = log baseline hazard, constant in each of "
                        + Labels.count(hazard.intervals(), "interval")
                        + (hazard.strata().size() > 1
                                ? " over " + hazard.strata().size() + " strata"
                                : "") + ", +")
                .or(() -> family.cutPoints().map(cuts -> "log odds of lying above a cut between levels = −cut point +"))
                .orElse("link(mean outcome) =");
    }

    private static String sum(String curve, String index, int count) {
        return count == 1
                ? curve + "(" + index + ")"
                : IntStream.rangeClosed(1, count)
                        .mapToObj(k -> curve + k + "(" + index + " " + k + ")")
                        .collect(Collectors.joining(" + "));
    }

    static String sparsity(DrawLayout layout) {
        Extensions extensions = layout.extensions();
        if (!extensions.sparse()) {
            return "";
        }
        return "it uses s of them with a weight of " + weight(layout, IndexRole.LEADING)
                + (extensions.indices() > 1 ? "; " + weight(layout, IndexRole.FURTHER) + " for a further index" : "")
                + (extensions.prognosticIndices() > 0
                        ? "; " + weight(layout, IndexRole.PROGNOSTIC) + " for a prognostic one"
                        : "");
    }

    private static String weight(DrawLayout layout, IndexRole role) {
        TermPrior prior = prior(layout, role);
        return (prior.sparsity() == 1 ? "1/s" : "1/s^" + prior.sparsity())
                + (prior.loneWeight() < 1 ? " (" + Numbers.plain(prior.loneWeight()) + " where s is 1)" : "");
    }

    private static TermPrior prior(DrawLayout layout, IndexRole role) {
        return layout.extensions().priorOf(role, layout.outcomeFamily());
    }

    static String furtherTerms(DrawLayout layout) {
        Extensions extensions = layout.extensions();
        if (extensions.indices() + extensions.prognosticIndices() == 1) {
            return "";
        }
        return "no favoured direction, and no level. So that a term vanishes unless the data need it, its scales also have a factor that is "
                + Stream.of(
                                extensions.indices() > 1
                                        ? vanishing(layout, IndexRole.FURTHER) + " for a further f"
                                        : "",
                                extensions.prognosticIndices() > 0
                                        ? vanishing(layout, IndexRole.PROGNOSTIC)
                                                + " for a g, which has no slope either"
                                        : "")
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(", and "));
    }

    private static String vanishing(DrawLayout layout, IndexRole role) {
        return prior(layout, role).scales().stream()
                .map(TermPrior.Scale::cauchy)
                .filter(Double::isFinite)
                .map(Numbers::plain)
                .collect(Collectors.joining(" or ", "half-Cauchy(", ")"));
    }

    static String guard(DrawLayout layout) {
        Extensions extensions = layout.extensions();
        if (!extensions.guards(extensions.prognosticIndices() > 0 ? IndexRole.PROGNOSTIC : IndexRole.LEADING)) {
            return "";
        }
        return "beside additive terms, an index's curve is straight at its ends, and may not single out a few patients"
                + (prior(layout, IndexRole.LEADING).scales().size() > 1
                        ? "; the first f may vanish too, by a factor that is " + vanishing(layout, IndexRole.LEADING)
                        : "");
    }

    static String windows(Extensions extensions) {
        return extensions.indices() == 1
                ? ""
                : "they may crowd into one part of an index, so that its curve can be steep; the log of that zoom is Cauchy("
                        + Numbers.plain(WindowPrior.LOG_ZOOM_SCALE) + ")";
    }

    static String normalScores(Extensions extensions, Encoding encoding) {
        return extensions.normalScores().isEmpty()
                ? ""
                : "in place of the values of "
                        + Display.list(extensions.normalScores().stream()
                                .map(encoding::label)
                                .toList());
    }
}

package dev.bindex.internal.cli;

import dev.bindex.Model;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.TypedNames;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that go beyond the paper's model. */
final class ExtensionOptions {
    @Option(
            names = "--flexible",
            description = "Short for --indices 3 --prognostic-indices 2 --sparse --additive both, a variance by arm"
                    + " for a measurement, and normal scores for skewed covariates. Those flags override it.")
    boolean flexible;

    @Option(names = "--indices", paramLabel = "K", description = "Index terms in the effect, 1 to 4. Default: 1.")
    @Nullable
    Integer indices;

    @Option(
            names = "--prognostic-indices",
            paramLabel = "K",
            description = "Curved terms among the main effects, 0 to 4. Default: 0.")
    @Nullable
    Integer prognosticIndices;

    @Option(
            names = "--additive",
            paramLabel = "SIDE",
            description =
                    "Give each covariate a term of its own, where the data support one: main, effect, both or none. Default: none.")
    @Nullable
    Additive additive;

    @Option(names = "--sparse", description = "Let each index use only some of the covariates.")
    boolean sparse;

    @Option(names = "--no-sparse", description = "Keep --flexible's indices dense.")
    boolean dense;

    @Option(names = "--variance-by-arm", description = "Give each arm its own residual variance.")
    boolean varianceByArm;

    @Option(names = "--no-variance-by-arm", description = "Keep one residual variance under --flexible.")
    boolean oneVariance;

    @Option(
            names = "--normal-scores",
            paramLabel = "COL",
            split = ",",
            description = "Covariates to replace by the normal scores of their ranks, or none.")
    @Nullable
    List<String> normalScores;

    /** For simulated trials, whose names are plain. */
    Model applyTo(Model base) {
        return applyTo(base, List.of());
    }

    /** {@code covariates} are the names that a list may hold, which can have commas of their own. */
    Model applyTo(Model base, List<String> covariates) {
        Model model = Flags.apply(base.flexible(flexible), indices, Model::indices);
        model = Flags.apply(model, prognosticIndices, Model::prognosticIndices);
        model = Flags.apply(model, additive, Model::additive);
        model = Flags.apply(model, onOrOff("sparse", sparse, dense), Model::sparse);
        model = Flags.apply(model, onOrOff("variance-by-arm", varianceByArm, oneVariance), Model::varianceByArm);
        return Flags.apply(model, normalScores, (target, typed) -> target.normalScores(names(typed, covariates)));
    }

    /** The settings of a model that is settled for its trial. */
    static ModelSettings settingsOf(Model model) {
        return new ModelSettings(
                        model.family(),
                        model.method(),
                        model.basis(),
                        model.warmup(),
                        model.seed(),
                        model.proposalConcentration(),
                        model.prior(),
                        true)
                .withExtensions(new Extensions(
                        model.indices(),
                        model.prognosticIndices(),
                        model.sparse(),
                        model.varianceByArm(),
                        model.normalScores(),
                        model.additive()));
    }

    /** The flags that were given. */
    List<String> typed() {
        return Stream.of(
                        flexible ? "--flexible" : "",
                        indices == null ? "" : "--indices " + indices,
                        prognosticIndices == null ? "" : "--prognostic-indices " + prognosticIndices,
                        additive == null ? "" : "--additive " + Text.name(additive),
                        sparse ? "--sparse" : "",
                        dense ? "--no-sparse" : "",
                        varianceByArm ? "--variance-by-arm" : "",
                        oneVariance ? "--no-variance-by-arm" : "",
                        normalScores == null ? "" : "--normal-scores " + String.join(",", normalScores))
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    private static @Nullable Boolean onOrOff(String flag, boolean on, boolean off) {
        if (on && off) {
            throw new BadInputException("Give --" + flag + " or --no-" + flag + ", not both.");
        }
        return (on || off) ? on : null;
    }

    private static List<String> names(List<String> typed, List<String> covariates) {
        return typed.equals(List.of("none")) ? List.of() : new TypedNames(covariates).terms(typed);
    }
}

package dev.bindex.internal.store;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.model.Additive;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Decides which version of the folder's format a fit is written in: the oldest whose readers would understand it. A
 * release refuses a later version than its own and leaves the folder alone. Under too early a label, a fit with other
 * columns would look damaged to it, and its resume would put the chains aside.
 */
final class FormatVersion {
    /** The format of release 0.1.0. */
    static final int FIRST = 1;
    /** The format of release 0.2.0. */
    static final int SECOND = 2;

    static final int NEWEST = 3;

    // What each release knows, as fit.json spells it. These never change.
    private static final Set<String> FIRST_FAMILIES = Set.of("binomial", "gaussian", "poisson");
    private static final Set<String> FIRST_METHODS = Set.of("exact", "paper");
    private static final Set<String> SECOND_FAMILIES =
            Set.of("binomial", "gaussian", "poisson", "negative-binomial", "student", "ordinal", "survival");

    private FormatVersion() {}

    static int of(Manifest manifest) {
        if (needsThird(manifest)) {
            return NEWEST;
        }
        return needsSecond(manifest) ? SECOND : FIRST;
    }

    /**
     * Whether release 0.2.0 would misread the fit. Each feature that it would misread adds its condition here. A new
     * field that it may safely ignore needs none.
     */
    private static boolean needsThird(Manifest manifest) {
        return !manifest.scaling().gaps().isEmpty()
                || manifest.scaling().effectBy().isPresent()
                || manifest.scaling().contrasts() > 1
                || manifest.settings().model().extensions().additive() != Additive.NONE
                || !SECOND_FAMILIES.contains(
                        ManifestJson.name(manifest.settings().model().family()))
                // It would resume without the strata, the entries or the competing events, and name one event of
                // several.
                || manifest.scaling().strata() != null
                || manifest.encoding().entry().isPresent()
                || manifest.settings().model().outcomeShape().competing()
                || manifest.encoding().events().size() > 1
                // It would give group 1.10 the intercept of group 1.1.
                || manifest.encoding().groups().stream().anyMatch(Encoding.GroupColumns::asWritten)
                // It would predict from the value labels, or state the filter without its comparisons.
                || manifest.encoding().sources().stream().anyMatch(Encoding.Source::byCode)
                || manifest.encoding().filter().stream()
                        .anyMatch(filter -> !filter.comparisons().isEmpty())
                // It would resume with tied events taken as exact, which is another posterior.
                || manifest.settings().model().outcomeShape().intervalCensored();
    }

    /** Whether release 0.1.0 would misread the fit, as it would any with another family, method or parameter. */
    private static boolean needsSecond(Manifest manifest) {
        // Normal scores and stand-ins for missing values need no column, and 0.1.0 would predict without them.
        return manifest.settings().model().extensions().any()
                || manifest.encoding().incomplete().isPresent()
                || !hasFirstModel(manifest, manifest.layout().names())
                || hasKeptLevel(manifest);
    }

    /** Whether a covariate has a level, such as NA or a blank, that 0.1.0 would take as missing in new patients. */
    private static boolean hasKeptLevel(Manifest manifest) {
        return manifest.encoding().sources().stream()
                .flatMap(source -> ColumnUse.keptAmong(source.levels()).stream())
                .anyMatch(level -> !level.matches("\\..")); // It took .a to .z as labels.
    }

    /** Whether 0.1.0 knows the family and the method, and would expect the chain files to have these columns. */
    static boolean hasFirstModel(Manifest manifest, List<String> columns) {
        ModelSettings model = manifest.settings().model();
        String family = ManifestJson.name(model.family());
        String method = ManifestJson.name(model.method());
        List<String> expected = new ArrayList<>();
        for (ColumnScale covariate : manifest.scaling().index()) {
            expected.add("beta[" + covariate.name() + "]");
        }
        for (int spline = 1; spline <= model.basis(); spline++) {
            expected.add("gamma[" + spline + "]");
        }
        expected.add("m[Intercept]");
        for (ColumnScale covariate : manifest.scaling().main()) {
            expected.add("m[" + covariate.name() + "]");
        }
        if (family.equals("gaussian")) {
            expected.add("phi");
        }
        if (method.equals("exact")) {
            expected.addAll(List.of("tau1", "tau2"));
        }
        expected.addAll(List.of("average_effect", "effect_sd"));
        return FIRST_FAMILIES.contains(family) && FIRST_METHODS.contains(method) && columns.equals(expected);
    }
}

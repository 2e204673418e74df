package dev.bindex.internal.store;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.encoding.ColumnUse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Decides which version of the folder's format a fit is written in. Release 0.1.0 refuses version 2 and leaves it
 * alone. Labelled version 1, a fit with other columns would look damaged to it, and its resume would put the chains
 * aside.
 */
final class FormatVersion {
    static final int FIRST = 1;
    static final int NEWEST = 2;

    // What release 0.1.0 knows, as fit.json spells it. These never change.
    private static final Set<String> FIRST_FAMILIES = Set.of("binomial", "gaussian", "poisson");
    private static final Set<String> FIRST_METHODS = Set.of("exact", "paper");

    private FormatVersion() {}

    /**
     * A new family, method or parameter makes a fit version 2 by itself. Any other feature that 0.1.0 would misread
     * adds its condition here. A new field that it may safely ignore needs none.
     */
    static int of(Manifest manifest) {
        // Normal scores and stand-ins for missing values need no column, and 0.1.0 would predict without them.
        boolean extended = manifest.settings().model().extensions().any()
                || manifest.encoding().incomplete().isPresent();
        return !extended && hasFirstModel(manifest, manifest.layout().names()) && !hasKeptLevel(manifest)
                ? FIRST
                : NEWEST;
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

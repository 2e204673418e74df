package dev.bindex.internal.design;

import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Where each quantity sits in a draw: beta, gamma, m, phi (Gaussian), tau1 and tau2 (exact), then the mean and sd of
 * the contrast over the trial's patients. Covariates are on the model's scale, and the outcome is in its own units.
 * The sign of beta is not aligned.
 */
public record DrawLayout(List<String> indexNames, List<String> mainNames, int basis, Family family, Method method)
        implements Serializable {
    public DrawLayout {
        indexNames = List.copyOf(indexNames);
        mainNames = List.copyOf(mainNames);
    }

    public static DrawLayout of(Scaling scaling, ModelSettings settings) {
        return new DrawLayout(
                scaling.index().stream().map(ColumnScale::name).toList(),
                scaling.main().stream().map(ColumnScale::name).toList(),
                settings.basis(),
                settings.family(),
                settings.method());
    }

    /** The length of beta, which starts the draw. */
    public int indexCount() {
        return indexNames.size();
    }

    /** The length of m, whose first element is the intercept. */
    public int mainCount() {
        return mainNames.size() + 1;
    }

    public int gamma() {
        return indexCount();
    }

    public int main() {
        return gamma() + basis;
    }

    public boolean hasPhi() {
        return family == Family.GAUSSIAN;
    }

    public int phi() {
        return main() + mainCount();
    }

    public boolean hasTau() {
        return method == Method.EXACT;
    }

    public int tau() {
        return phi() + (hasPhi() ? 1 : 0);
    }

    public int averageEffect() {
        return tau() + (hasTau() ? 2 : 0);
    }

    public int effectSd() {
        return averageEffect() + 1;
    }

    public int size() {
        return effectSd() + 1;
    }

    public List<String> names() {
        List<String> names = new ArrayList<>();
        indexNames.forEach(name -> names.add("beta[" + name + "]"));
        for (int j = 1; j <= basis; j++) {
            names.add("gamma[" + j + "]");
        }
        names.add("m[" + Trial.INTERCEPT + "]");
        mainNames.forEach(name -> names.add("m[" + name + "]"));
        if (hasPhi()) {
            names.add("phi");
        }
        if (hasTau()) {
            names.addAll(List.of("tau1", "tau2"));
        }
        names.addAll(List.of("average_effect", "effect_sd"));
        return List.copyOf(names);
    }
}

package dev.bindex.internal.store;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.store.Manifest.Status;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Joins chains that ran apart into the fit that one run would have made. */
public final class Merging {
    private Merging() {}

    public static StoredFit merge(List<StoredFit> fits) {
        if (fits.isEmpty()) {
            throw new BadInputException("There is no fit to merge.");
        }
        Manifest first = fits.get(0).manifest();
        Map<Integer, StoredChain> chains = new TreeMap<>();
        for (int i = 0; i < fits.size(); i++) {
            Manifest other = fits.get(i).manifest();
            String refusal = "Fit " + (i + 1) + " in the list cannot be merged with those before it: ";
            Optional<String> difference = difference(first, other).or(() -> lengthDifference(first, other));
            if (difference.isPresent()) {
                throw new BadInputException(refusal + difference.get() + ".");
            }
            for (StoredChain chain : fits.get(i).storedChains()) {
                if (chains.putIfAbsent(chain.number(), chain) != null) {
                    throw new BadInputException(refusal + "it repeats chain " + (chain.number() + 1)
                            + ". Give each run a first chain of its own (" + Setting.FIRST_CHAIN + ").");
                }
            }
        }
        List<Manifest> manifests = fits.stream().map(StoredFit::manifest).toList();
        Manifest merged = first.withPlan(first.settings().length(), status(manifests));
        if (manifests.stream().anyMatch(Manifest::backendChanged)) {
            merged = merged.withBackendChanged();
        }
        TrialSource trial = TrialSource.lazy(
                () -> fits.stream().flatMap(fit -> fit.trial().stream()).findFirst(),
                fits.stream()
                        .map(StoredFit::groupLabels)
                        .filter(labels -> !labels.isEmpty())
                        .findFirst()
                        .orElse(List.of()));
        return new StoredFit(merged, List.copyOf(chains.values()), trial);
    }

    /** Why two fits' chains are not chains of one fit, whatever their lengths; nothing if they are. */
    static Optional<String> difference(Manifest first, Manifest other) {
        if (!first.trial().fingerprint().equals(other.trial().fingerprint())
                || !first.layout().indexNames().equals(other.layout().indexNames())
                || !first.layout().mainNames().equals(other.layout().mainNames())) {
            return Optional.of("it is a fit of other data, or of other columns");
        }
        if (!first.scaling().gaps().equals(other.scaling().gaps())) {
            return Optional.of(
                    "its model of the patients who lack a covariate is another, as that of release 0.2.0 was");
        }
        Map<String, Function<FitSettings, Object>> settings = new LinkedHashMap<>();
        settings.put("family", model(model -> Text.name(model.family())));
        settings.put("method", model(ModelSettings::method));
        settings.put("basis", model(ModelSettings::basis));
        settings.put("indices", extension(Extensions::indices));
        settings.put("prognostic indices", extension(Extensions::prognosticIndices));
        settings.put("additive", extension(extensions -> Text.name(extensions.additive())));
        settings.put("sparse", extension(Extensions::sparse));
        settings.put("variance by arm", extension(Extensions::varianceByArm));
        settings.put("normal scores", extension(Extensions::normalScores));
        settings.put("horizon", model(model -> Labels.of(model.outcomeShape().horizon())));
        settings.put("warmup", model(ModelSettings::warmup));
        settings.put("seed", model(ModelSettings::seed));
        settings.put("proposal concentration", model(ModelSettings::proposalConcentration));
        settings.put("thin", FitSettings::thin);
        settings.put("higher is better", FitSettings::higherIsBetter);
        settings.put("threshold", FitSettings::threshold);
        for (Map.Entry<String, Function<FitSettings, Object>> setting : settings.entrySet()) {
            Object expected = setting.getValue().apply(first.settings());
            Object found = setting.getValue().apply(other.settings());
            if (!found.equals(expected)) {
                return Optional.of(
                        "it has other settings (" + setting.getKey() + " is " + found + ", not " + expected + ")");
            }
        }
        if (!first.settings().model().equals(other.settings().model())) {
            return Optional.of("it has other settings (the prior)");
        }
        if (!first.encoding().equals(other.encoding())) {
            return Optional.of("its data have other labels, or were encoded in another way");
        }
        return Optional.empty();
    }

    private static Function<FitSettings, Object> model(Function<ModelSettings, Object> setting) {
        return setting.compose(FitSettings::model);
    }

    private static Function<FitSettings, Object> extension(Function<Extensions, Object> setting) {
        return model(setting.compose(ModelSettings::extensions));
    }

    private static Optional<String> lengthDifference(Manifest first, Manifest other) {
        long expected = first.settings().length().draws();
        long found = other.settings().length().draws();
        return found == expected
                ? Optional.empty()
                : Optional.of("it has other settings (draws is " + found + ", not " + expected
                        + "). Extend the shorter fit first, with "
                        + Setting.RESUME_DRAWS.to(Math.max(found, expected)));
    }

    private static Status status(List<Manifest> manifests) {
        List<Status> all = manifests.stream().map(Manifest::status).toList();
        return all.contains(Status.PARTIAL) ? Status.PARTIAL : all.get(0);
    }
}

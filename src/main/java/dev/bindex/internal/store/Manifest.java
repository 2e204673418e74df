package dev.bindex.internal.store;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.table.Encoding;
import java.io.Serializable;
import java.util.List;

/**
 * Everything about a fit but its draws and its patients: what {@code fit.json} holds.
 *
 * @param version the release that began the fit
 * @param priorDirection the standardised unit beta0, or zeros when the prior is flat
 * @param chains in order of their numbers
 * @param backendChanged whether the fit was resumed on a back end other than the one that began it
 * @param checks as of when sampling last ended, for a reader who lacks the patients
 */
public record Manifest(
        String version,
        Origin origin,
        TrialFacts trial,
        Encoding encoding,
        Scaling scaling,
        List<Double> priorDirection,
        FitSettings settings,
        List<ChainRecord> chains,
        Status status,
        boolean backendChanged,
        ModelChecks checks)
        implements Serializable {
    /** Whether sampling has ended, and why. */
    public enum Status {
        PARTIAL,
        COMPLETE,
        /** It stopped at the cap on draws, short of the ESS that was asked for. */
        CAPPED
    }

    public Manifest {
        priorDirection = List.copyOf(priorDirection);
        chains = List.copyOf(chains);
    }

    public DrawLayout layout() {
        return DrawLayout.of(scaling, settings.model());
    }

    /** The version of the folder's format that this fit is written in. */
    int formatVersion() {
        return FormatVersion.of(this);
    }

    public double[] priorDirectionArray() {
        return priorDirection.stream().mapToDouble(Double::doubleValue).toArray();
    }

    public Manifest withPlan(RunLength length, Status newStatus) {
        return with(settings.withLength(length), chains, newStatus, backendChanged);
    }

    public Manifest withBackendChanged() {
        return with(settings, chains, status, true);
    }

    Manifest withChecks(ModelChecks results) {
        return new Manifest(
                version,
                origin,
                trial,
                encoding,
                scaling,
                priorDirection,
                settings,
                chains,
                status,
                backendChanged,
                results);
    }

    Manifest withChains(List<ChainRecord> records) {
        return with(settings, records, status, backendChanged);
    }

    private Manifest with(FitSettings newSettings, List<ChainRecord> records, Status newStatus, boolean changed) {
        return new Manifest(
                version,
                origin,
                trial,
                encoding,
                scaling,
                priorDirection,
                newSettings,
                records,
                newStatus,
                changed,
                checks);
    }
}

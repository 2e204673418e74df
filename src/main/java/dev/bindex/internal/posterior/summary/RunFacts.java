package dev.bindex.internal.posterior.summary;

import dev.bindex.model.Advice;
import java.util.List;

/**
 * What a summary reports about the run itself.
 *
 * @param patients the rows fitted
 * @param dropped the rows left out for missing values
 * @param kernels "vector" or "scalar"
 * @param warmupSeconds summed over chains, as is {@code samplingSeconds}
 * @param partial whether the fit is still running or was interrupted; the summary words the warning
 * @param warnings any further warnings, such as a cap that was reached
 */
public record RunFacts(
        int patients,
        int dropped,
        String kernels,
        double warmupSeconds,
        double samplingSeconds,
        boolean partial,
        List<Advice> warnings) {
    public RunFacts {
        warnings = List.copyOf(warnings);
    }
}

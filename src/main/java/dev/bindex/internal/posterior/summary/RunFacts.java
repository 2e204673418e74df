package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.state.SamplerReport;
import dev.bindex.model.Advice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a summary reports about the run itself.
 *
 * @param patients the rows fitted
 * @param dropped the rows left out for missing values
 * @param kernels "vector" or "scalar"
 * @param warmupSeconds summed over chains, as is {@code samplingSeconds}
 * @param partial whether the fit is still running or was interrupted; the summary words the warning
 * @param samplers one for each chain
 * @param warnings any further warnings, such as a cap that was reached
 */
public record RunFacts(
        int patients,
        int dropped,
        String kernels,
        double warmupSeconds,
        double samplingSeconds,
        boolean partial,
        List<ChainSampler> samplers,
        List<Advice> warnings) {
    /**
     * What one chain's moves did.
     *
     * @param chain its number, from 0
     * @param report null in warm-up, and for a chain that an earlier release ran
     */
    public record ChainSampler(int chain, @Nullable SamplerReport report) {}

    public RunFacts {
        samplers = List.copyOf(samplers);
        warnings = List.copyOf(warnings);
    }
}

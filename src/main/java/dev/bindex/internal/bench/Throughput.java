package dev.bindex.internal.bench;

import dev.bindex.internal.state.SamplerReport;
import java.util.List;

/**
 * What one timed run did after its warm-up.
 *
 * @param effectiveDraws the bulk ESS of the worst contrast among the first patients
 * @param rhat the largest R-hat of those contrasts
 * @param warmupSeconds elapsed time
 * @param samplingSeconds elapsed time
 * @param chainSeconds the time that each chain spent sampling, summed
 * @param samplers what each chain's moves did
 */
public record Throughput(
        long sweeps,
        long metropolisSteps,
        double effectiveDraws,
        double rhat,
        double warmupSeconds,
        double samplingSeconds,
        double chainSeconds,
        List<SamplerReport> samplers) {}

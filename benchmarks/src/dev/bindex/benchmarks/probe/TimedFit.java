package dev.bindex.benchmarks.probe;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.model.Trial;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A fit on one thread, and what its summary says of its convergence.
 *
 * @param seconds of processor time, with the warm-up and without the summary
 * @param sweeps in all chains, after warm-up
 * @param bulkEss of each monitored quantity, by name
 */
public record TimedFit(
        double seconds, long sweeps, double minEss, double maxRhat, boolean converged, Map<String, Double> bulkEss) {
    /** Stands for the build's own default number of chains or draws. */
    public static final int DEFAULT = 0;

    static TimedFit of(PortableTrial data, long seed, int chains, long draws) {
        Model model = data.model(seed);
        model = chains == DEFAULT ? model : model.chains(chains);
        model = draws == DEFAULT ? model : model.draws(draws);
        Trial trial = data.trial();
        ThreadMXBean thread = ManagementFactory.getThreadMXBean();
        long start = thread.getCurrentThreadCpuTime();
        Fit fit = model.fit(trial);
        double seconds = (double) (thread.getCurrentThreadCpuTime() - start) * 1e-9;
        Summary summary = fit.summary();
        Map<String, Double> bulkEss = new LinkedHashMap<>();
        summary.monitored().forEach(quantity -> bulkEss.put(quantity.name(), quantity.essBulk()));
        long sweeps = model.chains() * model.draws() * model.thin();
        return new TimedFit(seconds, sweeps, summary.minEss(), summary.maxRhat(), summary.converged(), bulkEss);
    }

    /** This fit, with the cost of one whose draws were thrown away. */
    public TimedFit after(TimedFit wasted) {
        return new TimedFit(seconds + wasted.seconds, sweeps + wasted.sweeps, minEss, maxRhat, converged, bulkEss);
    }

    /** This fit, less the cost of its beginning. */
    public TimedFit without(TimedFit beginning) {
        return new TimedFit(
                seconds - beginning.seconds, sweeps - beginning.sweeps, minEss, maxRhat, converged, bulkEss);
    }

    public static TimedFit fromWords(List<String> words) {
        Map<String, Double> bulkEss = new LinkedHashMap<>();
        for (int at = 5; at < words.size(); at += 2) {
            bulkEss.put(words.get(at), Double.valueOf(words.get(at + 1)));
        }
        return new TimedFit(
                Double.parseDouble(words.get(0)),
                Long.parseLong(words.get(1)),
                Double.parseDouble(words.get(2)),
                Double.parseDouble(words.get(3)),
                Boolean.parseBoolean(words.get(4)),
                bulkEss);
    }

    List<String> toWords() {
        List<Object> values = new ArrayList<>(List.of(seconds, sweeps, minEss, maxRhat, converged));
        bulkEss.forEach((name, ess) -> values.addAll(List.of(name, ess)));
        return values.stream().map(String::valueOf).toList();
    }
}

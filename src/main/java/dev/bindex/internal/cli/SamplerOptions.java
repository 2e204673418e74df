package dev.bindex.internal.cli;

import dev.bindex.Model;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose the form of the model, the sampler, and how long it runs. */
final class SamplerOptions {
    @Option(names = "--method", paramLabel = "NAME", description = "exact (the default) or paper.")
    @Nullable
    Method method;

    @Option(names = "--basis", paramLabel = "L", description = "B-splines in the curve. Default: 11, or 7 for paper.")
    @Nullable
    Integer basis;

    @Mixin
    ExtensionOptions extensions = new ExtensionOptions();

    @Option(names = "--chains", paramLabel = "N", description = "Chains to run. Default: 4.")
    @Nullable
    Integer chains;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "Warm-up sweeps a chain. Default: " + ModelSettings.DEFAULT_WARMUP + ".")
    @Nullable
    Integer warmup;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Kept draws a chain. Default: " + ModelSettings.DEFAULT_DRAWS + ".")
    @Nullable
    Long draws;

    @Option(names = "--thin", paramLabel = "K", description = "Keep every K-th sweep. Default: 1.")
    @Nullable
    Integer thin;

    @Option(names = "--seed", paramLabel = "S", description = "The random seed. Default: 1.")
    @Nullable
    Long seed;

    @Option(names = "--threads", paramLabel = "T", description = Help.THREADS)
    @Nullable
    Integer threads;

    Model applyTo(Model base, Trial trial) {
        List<String> covariates = Stream.concat(trial.indexNames().stream(), trial.mainNames().stream())
                .distinct()
                .toList();
        Model model = Flags.apply(extensions.applyTo(base, covariates), method, Model::method);
        model = Flags.apply(model, basis, Model::basis);
        model = Flags.apply(model, chains, Model::chains);
        model = Flags.apply(model, warmup, Model::warmup);
        model = Flags.apply(model, draws, Model::draws);
        model = Flags.apply(model, thin, Model::thin);
        model = Flags.apply(model, seed, Model::seed);
        return Flags.apply(model, threads, Model::threads);
    }
}

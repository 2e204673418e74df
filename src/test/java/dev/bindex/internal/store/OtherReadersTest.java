package dev.bindex.internal.store;

import static dev.bindex.Fits.DRAWS;
import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Parameter;
import dev.bindex.internal.cli.Cli;
import dev.bindex.internal.run.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** NumPy and R read what a fit writes. */
class OtherReadersTest {
    /** The system's own Python is the one that its packages install NumPy for. */
    private static final String PYTHON =
            Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";

    @TempDir
    Path folder;

    @Test
    void numPyOpensTheChainsAndThePatientsEvenWithATornLastRow() throws Exception {
        Processes.assumeWorks("Python with NumPy", PYTHON, "-c", "import numpy");
        Fit fit = MODEL.fit(TRIAL, folder);
        Files.write(folder.resolve("chain-2.npy"), new byte[11], StandardOpenOption.APPEND);
        double[] printed = numbers(PYTHON, "-c", """
                import json, numpy as np
                fit = json.load(open("fit.json"))
                draws = np.stack([np.load("chain-1.npy", mmap_mode="r"), np.load("chain-2.npy")])
                effect = draws[:, :, fit["parameters"].index("average_effect")]
                patients = np.load("bindex.patients")
                x2 = patients[:, fit["data"]["encoded_columns"].index("x[x2]")]
                print(*draws.shape, effect.mean(), effect[1, 5], len(x2), x2[7])
                """);
        int width = fit.parameterNames().size();
        double effect = fit.draws(1)[5][fit.parameterNames().indexOf("average_effect")];
        double[] expected = {
            2,
            DRAWS,
            width,
            fit.summary().averageEffect().mean(),
            effect,
            TRIAL.size(),
            TRIAL.covariate("x2").get(7)
        };
        assertThat(printed).containsExactly(expected, within(1e-12));
    }

    @Test
    void numPyOpensAChainThatHasNoDrawsYet() throws Exception {
        Processes.assumeWorks("Python with NumPy", PYTHON, "-c", "import numpy");
        Fits.interruptAfter(0, stop -> MODEL.threads(1).progress(stop).fit(TRIAL, folder));
        assertThat(numbers(PYTHON, "-c", "import numpy; print(*numpy.load('chain-2.npy').shape)"))
                .containsExactly(0, MODEL.parameterNames(TRIAL).size());
    }

    @Test
    void posteriorReadsTheDrawsAndFindsTheSameDiagnostics() throws Exception {
        Processes.assumeWorks("R with posterior", "Rscript", "-e", "find.package('posterior')");
        Fit fit = MODEL.firstChain(2).fit(TRIAL, folder);
        assertThat(Cli.run("draws", folder, "--out", folder.resolve("draws.csv"))
                        .exit())
                .isZero();
        double[] printed = numbers("Rscript", "-e", """
                d <- posterior::as_draws_df(read.csv("draws.csv", check.names = FALSE))
                b <- posterior::extract_variable_matrix(d, "beta[x1]")
                cat(format(c(dim(b), posterior::nvariables(d), mean(b), posterior::rhat(b), posterior::ess_bulk(b)), digits = 12))
                """.replace('\n', ';'));
        Parameter beta = fit.summary().parameter("beta[x1]");
        double[] expected = {
            DRAWS, 2, fit.parameterNames().size(), beta.estimate().mean(), beta.rhat(), beta.essBulk()
        };
        assertThat(printed).containsExactly(expected, within(1e-4));
    }

    private double[] numbers(String... command) throws Exception {
        Processes.Ending ending = Processes.run(new ProcessBuilder(command).directory(folder.toFile()));
        assertThat(ending.exit()).as(ending.output()).isZero();
        return Arrays.stream(ending.output().strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}

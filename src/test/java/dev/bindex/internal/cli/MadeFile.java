package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** A simulated trial in a file, with the columns {@code y}, {@code arm}, {@code x1}, {@code x2} and {@code extra}. */
record MadeFile(Path path) {
    /** One patient. The arm is 0 or 1, and the covariates are standard normal. */
    record Patient(int row, int arm, double x1, double x2, SplittableRandom random) {
        double noise() {
            return random.nextGaussian();
        }

        boolean chance(double probability) {
            return random.nextDouble() < probability;
        }
    }

    /** @param outcome gives a patient's {@code y}, and {@code extra} if there is one */
    static MadeFile of(Path path, int patients, double treatedShare, long seed, Function<Patient, double[]> outcome)
            throws IOException {
        SplittableRandom random = new SplittableRandom(seed).split();
        List<String> lines = new ArrayList<>(List.of("arm,x1,x2,y,extra"));
        for (int row = 0; row < patients; row++) {
            Patient patient = new Patient(
                    row,
                    random.nextDouble() < treatedShare ? 1 : 0,
                    random.nextGaussian(),
                    random.nextGaussian(),
                    random);
            double[] values = Arrays.copyOf(outcome.apply(patient), 2);
            lines.add(patient.arm + "," + patient.x1 + "," + patient.x2 + "," + values[0] + "," + values[1]);
        }
        return new MadeFile(Files.write(path, lines));
    }

    /** The arguments of a fit with one short chain. */
    Object[] command(Path folder, String flags) {
        String usual = "--treatment arm --chains 1 --warmup 150 --draws 250 --force " + flags;
        return Stream.concat(
                        Stream.of("fit", path, "--out", folder),
                        Stream.of(usual.strip().split(" ", -1)))
                .toArray();
    }

    Cli.Result fit(Path folder, String flags) {
        return succeed(command(folder, flags));
    }
}

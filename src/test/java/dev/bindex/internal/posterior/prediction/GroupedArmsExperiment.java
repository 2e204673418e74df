package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.model.Family;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Compares each arm's outcome in grouped fits with the truth, for docs/groups.md. The arguments are the number of trials
 * and the families. Errors are in posterior sds, so a right interval gives them a mean of 0 and a root mean square of 1.
 */
public final class GroupedArmsExperiment {
    private GroupedArmsExperiment() {}

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("grouped-arms").resolve("fit");
        System.out.println("family,layout,trials,arms covered,arms' mean error,arms' rms error,"
                + "difference covered,difference's rms error,mean error of predict's average");
        for (String family : List.of(args).subList(1, args.length)) {
            for (GroupedArms.Layout layout : GroupedArms.Layout.values()) {
                study(Family.valueOf(family), layout, Integer.parseInt(args[0]), folder);
            }
        }
    }

    private static void study(Family family, GroupedArms.Layout layout, int trials, Path folder) {
        Errors arms = new Errors();
        Errors difference = new Errors();
        double predicted = 0;
        for (int seed = 1; seed <= trials; seed++) {
            GroupedArms known =
                    new GroupedArms(layout, family, 1000 * family.name().length() + seed);
            Scorer scorer = known.fit(folder);
            ArmAverages averages = ArmAverages.of(scorer, known.trial).get(0);
            arms.add(averages.control(), known.truth[0]);
            arms.add(averages.treated(), known.truth[1]);
            difference.add(averages.difference(), known.truth[1] - known.truth[0]);
            predicted += (meanPrediction(scorer, known.trial) - known.truth[0])
                    / averages.control().sd();
        }
        System.out.printf(
                Locale.ROOT,
                "%s,%s,%d,%.3f,%.2f,%.2f,%.3f,%.2f,%.2f%n",
                family,
                layout,
                trials,
                arms.covered / arms.count,
                arms.sum / arms.count,
                Math.sqrt(arms.squares / arms.count),
                difference.covered / difference.count,
                Math.sqrt(difference.squares / difference.count),
                predicted / trials);
    }

    /** What {@code predict} gives the trial's own rows under control, on average. */
    private static double meanPrediction(Scorer scorer, Trial trial) {
        int[] rows = IntStream.range(0, trial.size()).toArray();
        NewPatients own = NewPatients.of(trial, rows);
        String[] notes = new String[rows.length];
        Arrays.fill(notes, "");
        PatientIntercepts intercepts =
                scorer.groups().find(k -> Optional.of(labels(trial.groups().get(k), rows)), notes);
        NewPatients grouped = new NewPatients(own.index(), own.main(), own.exposure(), own.chances(), intercepts);
        return Arrays.stream(scorer.all(grouped, Workers.upTo(1)).mean[0])
                .average()
                .orElseThrow();
    }

    private static String[] labels(Groups groups, int[] rows) {
        return Arrays.stream(rows).mapToObj(row -> groups.label(groups.of(row))).toArray(String[]::new);
    }

    private static final class Errors {
        double count;
        double covered;
        double sum;
        double squares;

        void add(DrawSpread estimate, double truth) {
            double error = (estimate.mean() - truth) / estimate.sd();
            count++;
            covered += estimate.lower() <= truth && truth <= estimate.upper() ? 1 : 0;
            sum += error;
            squares += error * error;
        }
    }
}

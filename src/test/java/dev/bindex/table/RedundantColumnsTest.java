package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.cli.Cli;
import dev.bindex.internal.study.Validation;
import dev.bindex.model.Family;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RedundantColumnsTest {
    private static final int ROWS = 120;
    private static final Path ALL_DUMMIES = Path.of("src/test/resources/file-cases/all_dummies.csv");
    private static final Model MODEL =
            Bindex.model(Family.GAUSSIAN).chains(1).warmup(30).draws(30);
    private static final double[] AGE =
            new SplittableRandom(1).doubles(ROWS, 40, 80).toArray();

    /** Row 0 alone has the rare site and the rare race. Row 1 has the odd ward, and row 0 shares it. */
    private static final Table TRIAL = Table.builder()
            .numbers("y", new SplittableRandom(2).doubles(ROWS).toArray())
            .numbers("arm", numbers(row -> row / 6 % 2))
            .numbers("age", AGE)
            .numbers("born", numbers(row -> 2020 - AGE[row]))
            .numbers("near", numbers(row -> AGE[row] + 0.01 * (row % 7)))
            .numbers("north", numbers(row -> row % 3 == 0 ? 1 : 0))
            .numbers("south", numbers(row -> row % 3 == 1 ? 1 : 0))
            .numbers("west", numbers(row -> row % 3 == 2 ? 1 : 0))
            .numbers("packs", numbers(row -> row % 4 == 0 ? row % 7 : Double.NaN))
            .text("smoker", labels(row -> row % 4 == 0 ? "yes" : "no"))
            .text("site", labels(row -> row == 0 ? "c" : row % 2 == 0 ? "a" : "b"))
            .text("race", labels(row -> row == 0 ? "z" : row % 5 < 2 ? "x" : "y"))
            .text("ward", labels(row -> row < 2 ? "odd" : "main"))
            .build();

    private static double[] numbers(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    private static String[] labels(IntFunction<String> value) {
        return IntStream.range(0, ROWS).mapToObj(value).toArray(String[]::new);
    }

    private static Columns index(String... terms) {
        return Columns.of("y", "arm").index(terms);
    }

    @Test
    void aFullSetOfDummiesFitsAndPredictsAsItDoesWithoutTheLast(@TempDir Path root) throws IOException {
        String[] predicted = new String[2];
        for (int k = 0; k < 2; k++) {
            Path folder = root.resolve("fit" + k);
            // The two priors are one direction, since west is 1 - north - south.
            String flags = k == 0
                    ? "--index age,north,south,west --prior-direction west=1"
                    : "--index age,north,south --prior-direction north=-1,south=-1";
            Cli.Result fit = Cli.run(Stream.concat(
                            Stream.of("fit", ALL_DUMMIES, "--out", folder),
                            Stream.of((flags + " --treatment arm --outcome score --chains 1 --warmup 50 --draws 50")
                                    .split(" ", -1)))
                    .toArray());
            assertThat(fit.exit()).as(fit.err()).isZero();
            assertThat(fit.err().contains("Left 'west' out of the index and the main effects"))
                    .isEqualTo(k == 0);
            predicted[k] = Cli.run("predict", folder, ALL_DUMMIES).out();
        }
        assertThat(predicted[0]).contains("placebo").isEqualTo(predicted[1]);
        Path elsewhere = Files.writeString(root.resolve("east.csv"), "age,north,south,west\n60,0,0,0\n");
        assertThat(Cli.run("predict", root.resolve("fit0"), elsewhere).out()).contains("west does not follow");
    }

    @Test
    void onlyWhatFollowsExactlyIsLeftOut() {
        EncodedTrial encoded = index("age", "born", "near", "site", "race").encode(TRIAL);
        assertThat(encoded.trial().indexNames()).containsExactly("age", "near", "site=b", "site=c", "race=y");
        assertThat(encoded.trial().mainNames()).isEqualTo(encoded.trial().indexNames());
        assertThat(encoded.notes()).anyMatch(note -> note.contains("'race=z'") && note.contains("'site=c'"));
        assertThat(Encoding.fromJson(encoded.encoding().toJson())).isEqualTo(encoded.encoding());
    }

    @Test
    void aMainEffectStaysWhereNothingElseStandsForIt() {
        Trial trial = index("north", "south", "west")
                .main("age", "west")
                .encode(TRIAL)
                .trial();
        assertThat(trial.indexNames()).containsExactly("north", "south");
        assertThat(trial.mainNames()).containsExactly("age", "west");
    }

    @Test
    void aColumnThatOnlyRepeatsAGapLeavesItsEffectToTheGap() {
        EncodedTrial encoded = index("smoker", "packs").keepIncomplete(true).encode(TRIAL);
        assertThat(encoded.trial().contrastNames()).containsExactly("packs", "packs=(missing)");
        EncodedRows rows = encoded.encoding().encode(Tables.of("smoker: no|yes|yes", "packs: |2|"));
        assertThat(IntStream.range(0, 3).filter(row -> rows.note(row).contains("does not follow")))
                .containsExactly(2);
    }

    @Test
    void aNewPatientWhoBreaksTheRelationIsToldAndNoneNeedsTheColumn() {
        Encoding dummies = index("north", "south", "west").encode(TRIAL).encoding();
        EncodedRows rows = dummies.encode(Tables.of("north: 1|0|0|0", "south: 0|0|0|0", "west: 0|1|0|"));
        assertThat(IntStream.range(0, 4).mapToObj(rows::note))
                .containsExactly(
                        "",
                        "",
                        "west does not follow from north and south as it did in the trial, which cannot tell their effects apart",
                        "");
        assertThat(dummies.encode(Tables.of("north: 1", "south: 0")).note(0)).isEmpty();
        EncodedRows rare =
                index("site", "race").encode(TRIAL).encoding().encode(Tables.of("site: c|a|c|a", "race: z|z|x|x"));
        assertThat(IntStream.range(0, 4).filter(row -> !rare.note(row).isEmpty()))
                .containsExactly(1, 2);
    }

    @Test
    void aPriorOnItPassesToTheOthers() {
        EncodedTrial encoded = index("age", "north", "south", "west").encode(TRIAL);
        Prior given = Prior.defaults()
                .withDirection(Map.of("age", 0.1, "north", 1.0, "west", 3.0), 20)
                .withMainEffects(List.of("north", "west", Trial.INTERCEPT), new double[] {1, 3, 5}, new double[][] {
                    {1, 0, 0}, {0, 2, 0}, {0, 0, 4}
                });
        Prior used = MODEL.prior(given).fit(encoded).model().prior();
        assertThat(used.direction()).containsOnlyKeys("age", "north", "south");
        assertThat(used.direction().values().stream()
                        .mapToDouble(value -> value)
                        .toArray())
                .containsExactly(new double[] {0.1, -2, -3}, within(1e-9));
        assertThat(used.mainNames()).containsExactly("north", Trial.INTERCEPT);
        assertThat(used.mainMean()).containsExactly(new double[] {-2, 8}, within(1e-9));
        assertThat(used.mainCovariance()[0]).containsExactly(new double[] {3, -2}, within(1e-9));
        assertThat(used.mainCovariance()[1]).containsExactly(new double[] {-2, 6}, within(1e-9));
    }

    @Test
    void aFoldLeavesOutWhatIsRedundantOnlyInIt() {
        // Without row 1, the odd ward is the rare site. Without row 0, that site is empty.
        Trial trial = index("age", "site", "ward").encode(TRIAL).trial();
        assertThat(trial.indexNames()).contains("site=c", "ward=odd");
        Model model =
                MODEL.prior(Prior.defaults().withDirection(Map.of("age", 1.0, "site=c", 1.0, "ward=odd", 1.0), 5));
        assertThat(Validation.run(model, trial, 10, each -> each, fold -> {})
                        .rule()
                        .mean())
                .isCloseTo(0.5, within(0.15));
    }
}

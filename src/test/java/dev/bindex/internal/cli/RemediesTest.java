package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.model.Additive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Follows what the command line advises, on trials whose truth is known, and judges the refit. */
class RemediesTest {
    private static final String USUAL = "--outcome y --index x1,x2 ";
    private static final int SEEDS = 20;

    @TempDir
    Path root;

    /** A fault whose advice ends in a command. */
    enum Fault {
        MISTYPED_VALUE(400, 0.5, "", "--family student", -0.3),
        EVEN_HEAVY_TAILS(600, 0.5, "", "--family student", -0.3),
        NOISY_SMALL_ARM(1000, 0.1, "", "--variance-by-arm", -0.3),
        OVERDISPERSION(600, 0.5, "--family poisson", "--family negative-binomial", -0.3),
        MANY_SMALL_SITES(400, 0.5, "--main x1,extra --categorical extra", "--group extra", -0.7),
        TIME_AS_EXPOSURE(500, 0.5, "--exposure extra", "--family survival", -0.5),
        FORGOTTEN_STATUS(500, 0.5, "--family gaussian --higher-is-better", "--status extra", -0.5),
        CURVED_PROGNOSIS(300, 0.5, "", "--additive main", -0.3);

        final int patients;
        final double treatedShare;
        final String flags;
        final String advised;
        final double effect;

        Fault(int patients, double treatedShare, String flags, String advised, double effect) {
            this.patients = patients;
            this.treatedShare = treatedShare;
            this.flags = flags;
            this.advised = advised;
            this.effect = effect;
        }

        double[] outcome(MadeFile.Patient patient) {
            double predictor = 0.4 * patient.x1() + effect * patient.arm();
            SplittableRandom random = patient.random();
            return switch (this) {
                case MISTYPED_VALUE ->
                    new double[] {(patient.row() == 7 ? 10 : 1) * (11 + predictor + patient.noise())};
                case EVEN_HEAVY_TAILS ->
                    new double[] {predictor + patient.noise() / Math.sqrt(random.nextExponential())};
                case NOISY_SMALL_ARM -> new double[] {predictor + (1 + patient.arm()) * patient.noise()};
                case OVERDISPERSION ->
                    new double[] {Math.floor(random.nextExponential() / Math.log1p(Math.exp(-1 - predictor)))};
                case MANY_SMALL_SITES ->
                    new double[] {patient.chance(1 / (1 + Math.exp(-predictor))) ? 1 : 0, patient.row() % 80};
                case TIME_AS_EXPOSURE -> {
                    double time = Math.sqrt(random.nextExponential() / Math.exp(predictor));
                    double end = random.nextDouble(0.5, 2);
                    yield new double[] {time < end ? 1 : 0, Math.min(time, end)};
                }
                case FORGOTTEN_STATUS -> {
                    double time = random.nextExponential() / Math.exp(predictor);
                    yield new double[] {Math.min(time, 1.5), time < 1.5 ? 1 : 0};
                }
                case CURVED_PROGNOSIS -> new double[] {predictor + 0.7 * patient.x2() * patient.x2() + patient.noise()};
            };
        }
    }

    private Path folder() {
        return root.resolve("fit");
    }

    private MadeFile made(int patients, long seed, Function<MadeFile.Patient, double[]> outcome) throws IOException {
        return MadeFile.of(root.resolve("trial.csv"), patients, 0.5, seed, outcome);
    }

    private Summary summary() {
        return Fit.open(folder()).summary();
    }

    /** Runs the first command that was printed, if there is one, and gives its arguments. */
    private Optional<String> follow(Cli.Result fit) {
        Optional<String> command = (fit.err() + fit.out())
                .lines()
                .filter(line -> line.startsWith("  bindex fit "))
                .map(line -> line.substring("  bindex ".length(), line.lastIndexOf(" --out ")))
                .findFirst();
        command.ifPresent(words -> succeed((Object[]) (words + " --force --out " + folder()).split(" ", -1)));
        return command;
    }

    @Test
    void anInteractionInThePrognosisGoesOnToTheWholeFlexibleModel() throws IOException {
        MadeFile file = made(300, 1, patient -> new double[] {patient.x1() * patient.x2() + patient.noise()});

        assertThat(follow(file.fit(folder(), "--outcome y --index x1,x2 --additive main"))
                        .orElseThrow())
                .endsWith("--flexible")
                .doesNotContain("--additive");
        assertThat(Fit.open(folder()).model().additive()).isEqualTo(Additive.BOTH);
    }

    @Test
    void soDoesOneOfTwoIndicatorsAtOnce() throws IOException {
        Random random = new Random(1);
        Stream<String> rows = IntStream.range(0, 400)
                .mapToObj(i -> i % 2 + "," + i / 2 % 2 + "," + i / 4 % 2 + ","
                        + (3 * (i / 2 % 2) * (i / 4 % 2) + random.nextGaussian()));
        MadeFile file = new MadeFile(Files.write(
                root.resolve("trial.csv"),
                Stream.concat(Stream.of("arm,x1,x2,y"), rows).toList()));

        assertThat(file.fit(folder(), "--outcome y --index x1,x2").err())
                .contains("The prognosis is curved", "--flexible")
                .doesNotContain("--additive");
    }

    /** Their mean is within three of its standard errors of the truth, and nearly all of their intervals hold it. */
    private static void assertRight(List<Estimate> estimates, double truth) {
        double error = estimates.stream()
                .mapToDouble(each -> (each.mean() - truth) / each.sd())
                .sum();
        assertThat(error / Math.sqrt(estimates.size())).isCloseTo(0, within(3.0));
        // The 2.5% and 97.5% points of 250 draws are far noisier than their mean and sd.
        assertThat(estimates.stream().filter(each -> Math.abs(each.mean() - truth) > 1.96 * each.sd()))
                .hasSizeLessThanOrEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void theAdvisedCommandGivesTheTrueEffect(Fault fault) throws IOException {
        int seeds = fault == Fault.CURVED_PROGNOSIS ? 5 : SEEDS;
        List<Estimate> refits = new ArrayList<>();
        for (int seed = 1; seed <= seeds; seed++) {
            MadeFile trial =
                    MadeFile.of(root.resolve("trial.csv"), fault.patients, fault.treatedShare, seed, fault::outcome);
            if (follow(trial.fit(folder(), USUAL + fault.flags))
                    .filter(command -> command.contains(fault.advised))
                    .isPresent()) {
                refits.add(summary().averageEffect());
            }
        }
        assertThat(refits).hasSizeGreaterThanOrEqualTo(seeds * 3 / 4);
        assertRight(refits, fault.effect);
    }

    @Test
    void adviceToDiscountOutliersSaysThatTheMeanIsNoLongerEstimated() throws IOException {
        Cli.Result fit = made(400, 1, Fault.MISTYPED_VALUE::outcome).fit(folder(), USUAL);
        assertThat(summary().advice())
                .filteredOn(advice -> advice.settings().equals(Map.of("family", List.of("student"))))
                .singleElement()
                .satisfies(advice -> assertThat(advice.remedy()).contains("no longer on the mean"));
        follow(fit);
        assertThat(summary().notes()).anyMatch(note -> note.contains("typical outcome"));
    }

    /** The drug costs 300, and prevents two in three of the rare admissions, which cost 24,000. */
    private static double[] rareBigCosts(MadeFile.Patient patient) {
        double admission = patient.chance(patient.arm() == 1 ? 0.02 : 0.06) ? 24_000 + 5000 * patient.noise() : 0;
        return new double[] {2000 + 200 * patient.x1() + 300 * patient.arm() + 400 * patient.noise() + admission};
    }

    @Test
    void adviceOnRareBigCostsKeepsTheDifferenceInMeans() throws IOException {
        List<Estimate> refits = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            Cli.Result fit = made(1500, seed, RemediesTest::rareBigCosts).fit(folder(), USUAL);
            assertThat(fit.err()).contains("they are part of the mean").doesNotContain("student");
            follow(fit);
            refits.add(summary().averageEffect());
        }
        assertRight(refits, -660);
    }

    @Test
    void soItDoesOnTheSuppliedCase() throws IOException {
        Cli.Result fit = new MadeFile(Path.of("src/test/resources/model-cases/rare_big_costs.csv"))
                .fit(folder(), "--outcome cost --index age,marker,sex");
        assertThat(fit.err()).doesNotContain("student");
        assertThat(follow(fit).orElseThrow()).contains("--variance-by-arm");
        assertThat(summary().averageEffect().mean()).isCloseTo(-660, within(160.0));
        assertThat(ModelCase.checks(ModelCase.summary(folder()), false)).containsExactly("outliers");
    }

    @Test
    void aForgottenStatusIsNamedAndItsRefitRecommendsTheDrug() throws IOException {
        MadeFile supplied = new MadeFile(Path.of("src/test/resources/model-cases/plain_times.csv"));
        Cli.Result fit =
                supplied.fit(folder(), "--outcome months --index age,marker,sex --higher-is-better --threshold 2");
        assertThat(follow(fit).orElseThrow()).endsWith("--status status");
        assertThat(summary().averageEffect().mean()).isCloseTo(-0.5, within(0.05));
        assertThat(summary().treatmentShare().orElseThrow()).isGreaterThan(0.95);
    }

    @Test
    void aSkewedOutcomeIsNotSentToStudentEvenWithOneOrTwoOutliers() throws IOException {
        int warned = 0;
        for (int seed = 1; seed <= SEEDS; seed++) {
            String warnings = made(200, seed, patient ->
                            new double[] {Math.exp((0.9 - 0.3 * patient.arm()) * patient.noise())})
                    .fit(folder(), USUAL)
                    .err();
            assertThat(warnings).doesNotContain("student");
            warned += warnings.contains("part of the mean") ? 1 : 0;
        }
        assertThat(warned).isGreaterThan(SEEDS / 2);
    }

    @ParameterizedTest
    @CsvSource({
        "0.99, 0.98, '', true",
        "0.6, 0.55, '', true",
        "0.7, 0, --variance-by-arm, true",
        "0.7, 0, '', false",
        "0.2, 0.2, '', false"
    })
    void studentIsRefusedWhereAPointMassCollapsesItsScale(double control, double treated, String flags, boolean refused)
            throws IOException {
        MadeFile trial = made(1000, 1, patient -> new double[] {
            patient.chance(patient.arm() == 1 ? treated : control)
                    ? 0
                    : 100 * patient.random().nextExponential()
        });
        Cli.Result fit = Cli.run(trial.command(folder(), USUAL + "--family student " + flags));
        assertThat(fit.exit()).isEqualTo(refused ? 2 : 0);
        assertThat(fit.err().contains("commonest outcome")).isEqualTo(refused);
        assertThat(Files.exists(folder())).isEqualTo(!refused);
    }

    @Test
    void hillstromsSpendingKeepsItsMeanAndIsRefusedAsStudent() {
        Path data = Path.of("..", "shared", "data", "hillstrom.csv");
        assumeTrue(Files.exists(data), "the real trials in ../shared/data are absent");
        List<Object> command = new ArrayList<>(
                List.of("fit", data, "--out", folder(), "--treated", "Mens E-Mail", "--control", "No E-Mail"));
        command.addAll(
                List.of("--outcome spend --treatment treatment --index mens,womens --chains 1 --warmup 100 --draws 200"
                        .split(" ", -1)));
        assertThat(succeed(command.toArray()).err())
                .contains("part of the mean")
                .doesNotContain("student");
        assertThat(summary().averageEffect().mean()).isCloseTo(0.77, within(0.05));
        command.addAll(List.of("--family", "student"));
        assertThat(Cli.run(command.toArray()).err()).contains("commonest outcome", "--family gaussian");
    }

    @Test
    void censoringAtOneTimeGivesTheRisksAtThatTimeThoughHazardsCross() throws IOException {
        // The drug's hazard is 0.35 until time 0.6, and then 2; the control's is 1.
        Function<MadeFile.Patient, Double> time = patient -> {
            double left = patient.random().nextExponential();
            return patient.arm() == 0 ? left : left < 0.21 ? left / 0.35 : 0.6 + (left - 0.21) / 2;
        };
        Function<Double, Function<MadeFile.Patient, double[]>> censoredAt =
                end -> time.andThen(t -> new double[] {Math.min(t, end), t < end ? 1 : 0});
        String flags = USUAL + "--status extra --horizon 0.5";
        assertThat(made(1000, 1, censoredAt.apply(3.0)).fit(folder(), flags).err())
                .contains("censor every patient at it");
        List<Estimate> differences = new ArrayList<>();
        for (int seed = 1; seed <= SEEDS; seed++) {
            made(600, seed, censoredAt.apply(0.5)).fit(folder(), flags);
            differences.add(summary().armOutcomes().orElseThrow().difference());
        }
        assertRight(differences, Math.exp(-0.5) - Math.exp(-0.35 * 0.5));
    }

    @Test
    void covariatesThatGiveTheOutcomeAreNamed() throws IOException {
        MadeFile supplied = new MadeFile(Path.of("src/test/resources/model-cases/outcome_proxy.csv"));
        assertThat(supplied.fit(folder(), "--outcome CHG --index age,BASE,AVAL").err())
                .contains("give the outcome exactly, through 'BASE', 'AVAL'.");
        assertThat(supplied.fit(folder(), "--outcome CHG --index age,BASE").err())
                .doesNotContain("exactly");
        for (int seed = 1; seed <= SEEDS; seed++) {
            MadeFile change = made(300, seed, patient -> {
                double last = 0.6 * patient.x1() - 0.4 * patient.arm() + patient.noise();
                return new double[] {Math.rint(100 * (last - patient.x1())) / 100, last};
            });
            assertThat(change.fit(folder(), "--outcome y --index x1,x2,extra").err())
                    .contains("through 'x1', 'extra'.");
        }
    }

    @Test
    void leavingOutTheScoreBehindABinaryOutcomeGivesTheTrueEffect() throws IOException {
        List<Estimate> refits = new ArrayList<>();
        for (int seed = 1; seed <= 5; seed++) {
            MadeFile responders = made(400, seed, patient -> {
                double uniform = patient.random().nextDouble();
                double score = -0.7 * patient.arm() + Math.log(uniform / (1 - uniform));
                return new double[] {score > 0 ? 1 : 0, Math.ceil(score)};
            });
            assertThat(follow(responders.fit(folder(), "--outcome y --index x1,x2,extra"))
                            .orElseThrow())
                    .endsWith("--index x1,x2 --main x1,x2");
            refits.add(summary().averageEffect());
        }
        assertRight(refits, -0.7);
    }
}

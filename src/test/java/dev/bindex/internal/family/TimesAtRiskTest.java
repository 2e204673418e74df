package dev.bindex.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The likelihood with strata, late entry and competing events, against integrals that are taken row by row. */
class TimesAtRiskTest {
    private static final int ROWS = 2300;

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] entry =
            random.doubles(ROWS).map(chance -> Math.max(0.1, 2 * chance - 0.8)).toArray();
    private final double[] time =
            Arrays.stream(entry).map(start -> start + random.nextExponential()).toArray();
    private final int[] ending = random.ints(ROWS, 0, 3).toArray();
    private final double[] eta = random.doubles(ROWS).toArray();
    private final Trial trial = Trial.builder()
            .outcome(time)
            .status(column(row -> ending[row] == 1 ? 1 : 0))
            .competing(column(row -> ending[row] == 2 ? 1 : 0))
            .entry(entry)
            .treated(column(row -> row % 2))
            .index("x", eta)
            .strata("s", IntStream.range(0, ROWS).mapToObj(row -> "s" + row % 3).toArray(String[]::new))
            .build();
    private final OutcomeFamily family = new Survival(FollowUp.of(trial).shape(1));
    private final List<StepHazard> strata =
            family.baselineHazard().orElseThrow().strata();

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    /** A row's cumulative baseline hazard. After a competing event its weight changes as others of its arm and stratum come and go. */
    private double exposure(int row, double[] hazards) {
        StepHazard hazard = strata.get(row % 3);
        double sum = hazard.cumulative(hazards, time[row]) - hazard.cumulative(hazards, entry[row]);
        if (ending[row] != 2) {
            return sum;
        }
        int[] cell =
                IntStream.range(0, ROWS).filter(other -> other % 6 == row % 6).toArray();
        double[] changes = Arrays.stream(cell)
                .boxed()
                .flatMapToDouble(other -> DoubleStream.of(entry[other], time[other]))
                .filter(at -> at > time[row])
                .distinct()
                .sorted()
                .toArray();
        double weight = 1;
        double from = time[row];
        for (double at : changes) {
            sum += weight * (hazard.cumulative(hazards, at) - hazard.cumulative(hazards, from));
            double spared = Arrays.stream(cell)
                    .filter(other ->
                            entry[other] < at && (time[other] > at || (time[other] == at && ending[other] == 0)))
                    .count();
            double after = Arrays.stream(cell)
                    .filter(other -> entry[other] <= at && time[other] > at)
                    .count();
            weight *= spared == 0 ? 1 : after / spared;
            from = at;
        }
        return sum + weight * (hazard.cumulative(hazards, Double.MAX_VALUE) - hazard.cumulative(hazards, from));
    }

    @Test
    void eachRowIsExposedFromItsEntryAndAfterACompetingEvent() {
        double[] hazards = random.doubles(family.parameters().size(), 0.5, 2).toArray();
        double[] weight = new double[ROWS];

        new RowScores(family, trial, hazards, Kernels.best()).at(eta, new double[ROWS], weight);

        for (int row = 0; row < ROWS; row += 13) {
            assertThat(weight[row]).isCloseTo(Math.exp(eta[row]) * exposure(row, hazards), within(1e-9));
        }
    }

    /** At the mode each interval's expected events are in proportion to those seen, the prior's included. */
    @Test
    void theHazardsSettleWhereTheSameExposuresPutThem() {
        RowMatrix shape = RowMatrix.of(ROWS, 0, (row, column) -> 0);
        double[][] chunks = shape.vectorOf(row -> eta[row]);
        double[] hazards =
                family.parameters().stream().mapToDouble(FamilyParameter::start).toArray();
        FamilyLikelihood steps = family.newLikelihood(
                new OutcomeRows(shape, shape.vectorOf(row -> ending[row] % 2), trial),
                Kernels.best(),
                new Randomness(1, 1));
        steps.use(hazards);

        steps.settle(hazards, new FamilyLikelihood.Current() {
            @Override
            public double value() {
                return 0;
            }

            @Override
            public double[] linearPredictor(int chunk, double[] scratch) {
                return chunks[chunk];
            }

            @Override
            public void reevaluate() {}
        });

        StepHazard hazard = strata.get(1);
        double[] ratios = new double[hazard.intervals()];
        for (int k = 0; k < ratios.length; k++) {
            int interval = k;
            double[] alone = new double[hazards.length];
            alone[hazard.firstParameter + k] = hazards[hazard.firstParameter + k];
            double[] expected = new double[ROWS];
            new RowScores(family, trial, alone, Kernels.best()).at(eta, new double[ROWS], expected);
            long events = IntStream.range(0, ROWS)
                    .filter(row -> row % 3 == 1 && ending[row] == 1 && hazard.intervalOf(time[row]) == interval)
                    .count();
            ratios[k] = SmallVectors.sum(expected) / (events + 2 * hazard.weight(k));
        }
        assertThat(ratios).containsExactly(RowVectors.filled(ratios.length, ratios[0]), within(1e-9));
    }
}

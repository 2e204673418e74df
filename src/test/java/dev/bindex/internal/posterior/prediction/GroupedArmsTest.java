package dev.bindex.internal.posterior.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.model.Family;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GroupedArmsTest {
    @TempDir
    Path folder;

    /** Under a flat prior on the main intercept, the mean of all the fitted values is normal(mean outcome, phi / n). */
    @ParameterizedTest
    @EnumSource(GroupedArms.Layout.class)
    void theMeanOfBothArmsIsAsCertainAsThatOfTheOutcomes(GroupedArms.Layout layout) {
        GroupedArms known = new GroupedArms(layout, Family.GAUSSIAN, 1);
        Scorer scorer = known.fit(folder.resolve("fit"));
        ArmAverages arms = ArmAverages.of(scorer, known.trial).get(0);
        double phi = Moments.mean(IntStream.range(0, scorer.sample().size())
                .mapToDouble(draw -> scorer.sample().familyParameters(draw)[0])
                .toArray());
        double ofBoth = (variance(arms.control()) + variance(arms.treated())) / 2 - variance(arms.difference()) / 4;
        assertThat(Math.sqrt(ofBoth)).isCloseTo(Math.sqrt(phi / GroupedArms.ROWS), withinPercentage(15));
    }

    /** A plain proportion among an arm's 200 rows has a standard error of up to 0.035, and censoring adds a little. */
    @ParameterizedTest
    @EnumSource(names = {"PAIRS", "FEW_LARGE_SITES"})
    void risksAreNoLessCertainThanPlainProportions(GroupedArms.Layout layout) {
        GroupedArms known = new GroupedArms(layout, Family.SURVIVAL, 2);
        DrawSpread risk = ArmAverages.of(known.fit(folder.resolve("fit")), known.trial)
                .get(0)
                .control();
        assertThat(risk.sd()).isBetween(0.018, 0.04);
        assertThat(risk.mean()).isCloseTo(known.truth[0], within(3 * risk.sd()));
    }

    private static double variance(DrawSpread of) {
        return of.sd() * of.sd();
    }
}

package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.study.GroupedTrial;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupedChainTest {
    private static Samplers samplers(Trial trial, Family family, Extensions extensions) {
        return Samplers.of(Design.of(
                trial,
                new ModelSettings(family, Method.EXACT, 8, 40, 7, 0, Prior.defaults(), true)
                        .withExtensions(extensions)));
    }

    @ParameterizedTest
    @CsvSource({
        "VISITS_WITHIN_SITES, BINOMIAL, false",
        "CHANGING_VISITS, GAUSSIAN, false",
        "CHANGING_VISITS, STUDENT, true",
        "REPEATED_VISITS, ORDINAL, true",
        "CLUSTER_RANDOMISED, SURVIVAL, false",
        "MANY_SMALL_SITES, NEGATIVE_BINOMIAL, false"
    })
    void aRestoredChainFollowsTheSamePath(GroupedTrial design, Family family, boolean flexible) {
        Samplers samplers = samplers(
                design.simulate(family, 20, 1),
                family,
                flexible ? new Extensions(2, 1, true, false, List.of()) : Extensions.NONE);
        Sampler unbroken = samplers.create(0);
        Sampler broken = samplers.create(0);
        for (int sweep = 0; sweep < 54; sweep += 3) {
            byte[] state = broken.saveState();
            broken = samplers.create(0);
            broken.restoreState(state);
            assertThat(Run.advance(broken, 3)).isEqualTo(Run.advance(unbroken, 3));
        }
        assertThat(broken.saveState()).isEqualTo(unbroken.saveState());
    }

    /** Also shows that so many intercepts do not stop the chain: their sd must leave its start and find the truth. */
    @Test
    void helpersDoNotChangeTheDraws() {
        Samplers samplers = samplers(
                GroupedTrial.BINARY_PAIRS.simulate(Family.BINOMIAL, 9000, 1), Family.BINOMIAL, Extensions.NONE);
        ExecutorService pool = Executors.newSingleThreadExecutor();
        Sampler helped = samplers.create(0);
        helped.recruitHelpers(pool, 1);
        double[] early = Run.advance(helped, 3);
        helped.dismissHelpers();
        pool.shutdown();
        assertThat(early).isEqualTo(Run.advance(samplers.create(0), 3));
        int sd = samplers.context(0).design().layout().names().indexOf("group_sd[id]");
        double[] draw = Run.advance(helped, 50);
        assertThat(draw[sd]).isCloseTo(GroupedTrial.BINARY_PAIRS.groupSd, within(0.2));
    }
}

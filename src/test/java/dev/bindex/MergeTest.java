package dev.bindex;

import static dev.bindex.Fits.DRAWS;
import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeTest {
    private static final Model FIRST = MODEL.chains(1);
    private static final Model SECOND = FIRST.firstChain(1);

    @TempDir
    Path root;

    @Test
    void chainsRunApartMergeIntoTheSingleRunAndExtendLikeIt() {
        Path single = root.resolve("single");
        Path merged = root.resolve("merged");
        Fit whole = MODEL.chains(3).fit(TRIAL, single);
        MODEL.firstChain(1).fit(TRIAL, root.resolve("rest"));
        Fit.merge(List.of(Fit.open(root.resolve("rest")).withoutTrial(), FIRST.fit(TRIAL)))
                .save(merged);

        Fits.assertSameChains(merged, single);
        assertThat(withoutTimes(Fit.open(merged))).isEqualTo(withoutTimes(whole));

        assertThat(Fits.notices(Bindex.resume(merged).draws(DRAWS + 30))).isEmpty();
        MODEL.chains(3).draws(DRAWS + 30).replace(true).fit(TRIAL, single);
        Fits.assertSameChains(merged, single);
    }

    @Test
    void aMergeMayReplaceOneOfItsOwnParts() {
        Fit first = FIRST.fit(TRIAL, root.resolve("first"));
        Fit.merge(List.of(first, SECOND.fit(TRIAL))).save(root.resolve("first"), true);
        assertThat(Fits.draws(Fit.open(root.resolve("first")))).isEqualTo(Fits.draws(MODEL.fit(TRIAL)));
    }

    @Test
    void anUnfinishedPartMakesAnUnfinishedFitThatCanBeResumed() {
        Fits.interruptAfter(0, listener -> SECOND.progress(listener).fit(TRIAL, root.resolve("second")));
        Fit merged = Fit.merge(List.of(FIRST.fit(TRIAL), Fit.open(root.resolve("second"))));
        assertThat(merged.isComplete()).isFalse();
        merged.save(root.resolve("merged"));
        assertThat(Fits.draws(Bindex.resume(root.resolve("merged")).run())).isEqualTo(Fits.draws(MODEL.fit(TRIAL)));
    }

    @Test
    void otherDataOtherSettingsAndRepeatedChainsAreRefused() {
        Fit first = FIRST.fit(TRIAL);
        Map.of(
                        "other data",
                        SECOND.fit(Fits.trial(Family.BINOMIAL, 2)),
                        "seed is 8, not 7",
                        SECOND.seed(8).fit(TRIAL),
                        "method is PAPER",
                        SECOND.method(Method.PAPER).fit(TRIAL),
                        "warmup is 5",
                        SECOND.warmup(5).fit(TRIAL),
                        "thin is 2",
                        SECOND.thin(2).fit(TRIAL),
                        "threshold is 0.1",
                        SECOND.threshold(0.1).fit(TRIAL),
                        "the prior",
                        SECOND.prior(Prior.defaults().withDirection(Map.of("x1", 1.0), 2))
                                .fit(TRIAL),
                        "Resumption.draws(" + DRAWS + ")",
                        SECOND.draws(10).fit(TRIAL),
                        "repeats chain 1",
                        MODEL.fit(TRIAL))
                .forEach((cause, other) -> assertThatThrownBy(() -> Fit.merge(List.of(first, other)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContainingAll("Fit 2", cause));
        assertThatThrownBy(() -> Fit.merge(List.of())).isInstanceOf(BadInputException.class);
    }

    private static String withoutTimes(Fit fit) {
        return fit.summary().toJson().replaceAll("\"seconds\"\\s*:\\s*\\{[^}]*}", "");
    }
}

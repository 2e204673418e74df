package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.MadeUpFit;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.model.Disagreement;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Chains whose differences are planted in independent draws. */
class DisagreementTest {
    private final Trial trial = MadeUpFit.patients().build();
    private final MadeUpFit alike = new MadeUpFit(trial, Family.GAUSSIAN, 4, 600);
    private final DrawLayout layout = alike.layout();

    @Test
    void chainsThatConvergedHaveNone() {
        Summary summary = withFirstChain(alike, draw -> {});

        assertThat(summary.disagreement()).isEmpty();
        assertThat(summary.toJson()).contains("\"disagreement\" : null");
    }

    @Test
    void aChainWithAnotherEndToItsCurveDisputesThePatientsThere() {
        Consumer<double[]> bend = draw -> {
            for (int k = 0; k < 4; k++) {
                draw[layout.curve().start() + (draw[0] > 0 ? k : layout.basis() - 1 - k)] += 4;
            }
        };

        Summary summary = withFirstChain(alike, bend);

        Disagreement found = summary.disagreement().orElseThrow();
        List<double[]> plain = alike.all().subList(0, 600);
        List<double[]> bent = alike.all().subList(0, 600);
        bent.forEach(bend);
        double[] gaps = IntStream.range(0, 200)
                .mapToDouble(row -> meanContrast(bent, row) - meanContrast(plain, row))
                .toArray();
        long flipped = IntStream.range(0, 200)
                .filter(row -> meanContrast(bent, row) > 0.3 && meanContrast(plain, row) < -0.15)
                .count();
        assertThat(found.aboutAverage()).isFalse();
        assertThat((long) found.disputed())
                .isBetween(
                        Arrays.stream(gaps).filter(gap -> gap > 0.4).count(),
                        Arrays.stream(gaps).filter(gap -> gap > 0.05).count());
        assertThat(found.mostDisputed()).hasSize(5).allMatch(place -> gaps[place - 1] > 1);
        assertThat(found.covariate()).isIn("age", "weight");
        assertThat(found.highValues()).isEqualTo(found.covariate().equals("weight"));
        assertThat(flipped).isPositive();
        assertThat(found.recommendationsOpposed()).isBetween((int) flipped / 2, found.recommendationsDiffer());
        assertThat(summary.warnings().get(0))
                .contains(
                        "agree on the average",
                        "fitted patients " + found.mostDisputed().get(0),
                        "opposite arms")
                .doesNotContain("Resumption");
        assertThat(summary.advice().get(0).settings())
                .isEqualTo(Map.of("chains", List.of("16"), "draws", List.of("150")));
    }

    @Test
    void aChainWithAnotherAverageLeavesNothingStanding() {
        Summary summary = withFirstChain(alike, draw -> {
            draw[layout.averageEffect().start()] += 1;
            layout.curve().positions().forEach(at -> draw[at] += 1);
        });

        Disagreement found = summary.disagreement().orElseThrow();
        assertThat(found.aboutAverage()).isTrue();
        assertThat(found.averageByChain().get(0) - found.averageByChain().get(1))
                .isBetween(0.9, 1.1);
        assertThat(found.disputed()).isEqualTo(200);
        assertThat(found.covariate()).isEmpty();
        assertThat(summary.advice().get(0).consequence()).isEqualTo("Do not rely on these results yet.");
    }

    @Test
    void aMainEffectAloneLeavesTheEffectsStanding() {
        Summary summary = withFirstChain(alike, draw -> draw[layout.main().start() + 1] += 1);

        assertThat(summary.disagreement().orElseThrow().disputed()).isZero();
        assertThat(summary.warnings().get(0)).contains("m[age]", "each of the 200 patients", "unlikely to change");
    }

    @Test
    void manyChainsInSeparateModesAreNotToldToAddMore() {
        Summary summary = withFirstChain(
                new MadeUpFit(trial, Family.GAUSSIAN, 16, 500),
                draw -> draw[layout.main().start() + 1] += 5);

        assertThat(summary.advice().get(0).settings()).isEmpty();
        assertThat(summary.advice().get(0).remedy()).contains("unlikely to help", "simpler model");
    }

    @Test
    void slowChainsConvergeAtTheLengthAdvised() {
        Summary slow = withFirstChain(new MadeUpFit(trial, Family.GAUSSIAN, 4, 600, 0.1, 20), draw -> {});

        assertThat(slow.disagreement().orElseThrow().separateModes()).isFalse();
        long advised = Long.parseLong(slow.advice().get(0).remedy().replaceAll("\\D", ""));
        assertThat(withFirstChain(new MadeUpFit(trial, Family.GAUSSIAN, 4, advised, 0.1, 20), draw -> {})
                        .converged())
                .isTrue();
    }

    private double meanContrast(List<double[]> draws, int row) {
        return draws.stream()
                .limit(20)
                .mapToDouble(draw -> alike.contrast(draw, alike.indexOf(row)))
                .average()
                .orElseThrow();
    }

    private Summary withFirstChain(MadeUpFit made, Consumer<double[]> change) {
        Draws changed = new Draws() {
            @Override
            public DrawLayout layout() {
                return layout;
            }

            @Override
            public int chains() {
                return made.chains();
            }

            @Override
            public long length(int chain) {
                return made.length(chain);
            }

            @Override
            public void read(int chain, long from, int count, long stride, double[] into) {
                made.read(chain, from, count, stride, into);
                for (int at = 0; chain == 0 && at < count * layout.size(); at += layout.size()) {
                    double[] draw = Arrays.copyOfRange(into, at, at + layout.size());
                    change.accept(draw);
                    System.arraycopy(draw, 0, into, at, draw.length);
                }
            }
        };
        return Summary.of(
                DrawSample.of(changed, new double[3]),
                changed,
                made.model(),
                Encoding.identity(trial),
                trial,
                ModelChecks.NONE,
                new RunFacts(200, 0, "scalar", 1, 1, false, List.of(), List.of()),
                Workers.upTo(1));
    }
}

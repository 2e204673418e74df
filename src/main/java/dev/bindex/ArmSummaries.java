package dev.bindex;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.checks.SecondOpinion;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts what a fit found of each arm in the API's types. */
record ArmSummaries(
        Findings findings,
        DrawSample sample,
        Scaling scaling,
        Encoding encoding,
        RunFacts run,
        @Nullable Trial trial) {
    List<ArmSummary> all() {
        return IntStream.range(0, encoding.arms().size())
                .mapToObj(arm -> new ArmSummary(
                        encoding.arms().get(arm),
                        patients(arm),
                        dropped(arm),
                        findings.sawPatients()
                                ? OptionalDouble.of(findings.sharesRecommended().get(arm))
                                : OptionalDouble.empty(),
                        findings.bestOnAverage().get(arm),
                        arm == 0 ? Optional.empty() : Optional.of(effect(arm - 1))))
                .toList();
    }

    /** The shares of two arms may be stated chances, which do not give their sizes. */
    private OptionalInt patients(int arm) {
        if (trial != null) {
            DoubleBuffer armOf = trial.arm();
            return OptionalInt.of((int) IntStream.range(0, trial.size())
                    .filter(row -> armOf.get(row) == arm)
                    .count());
        }
        return scaling.contrasts() == 1
                ? OptionalInt.empty()
                : OptionalInt.of((int) Math.round(scaling.shares().get(arm) * run.patients()));
    }

    private OptionalInt dropped(int arm) {
        return run.dropped() == 0
                ? OptionalInt.of(0)
                : encoding.findings().stream()
                        .mapToInt(found -> found.losses().byArm().get(arm))
                        .findAny();
    }

    private ArmEffect effect(int comparison) {
        DrawSample own = sample.comparisons().get(comparison);
        DrawLayout layout = own.layout();
        Estimate average = estimate(layout.averageEffect());
        Optional<SecondOpinion> opinion =
                findings.checks().opinions().stream().skip(comparison).findFirst();
        Optional<ArmOutcomes> outcomes = findings.arms().stream()
                .skip(comparison)
                .findFirst()
                .map(averages -> ArmOutcomes.of(averages, layout.outcomeFamily().levels()));
        Modifiers modifiers = Modifiers.ofFit(own, scaling, encoding, trial);
        return new ArmEffect(
                encoding.arms().get(comparison + 1),
                average,
                estimate(layout.effectSd()),
                layout.outcomeFamily().link().givesRatio()
                        ? outcomes.map(ArmOutcomes::difference)
                                .or(() -> opinion.map(SecondOpinion::difference).map(ArmOutcomes::estimate))
                        : Optional.of(average),
                opinion.map(SecondOpinion::designBased).map(ArmOutcomes::estimate),
                outcomes,
                modifiers == null ? List.of() : EffectModifiers.of(modifiers),
                modifiers == null ? OptionalDouble.empty() : OptionalDouble.of(modifiers.margin()));
    }

    private Estimate estimate(ParameterBlock number) {
        return Summary.parameter(findings.parameters().get(number.start())).estimate();
    }
}

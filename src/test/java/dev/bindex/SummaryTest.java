package dev.bindex;

import static dev.bindex.PredictorTest.assertSummarises;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.FittedTrial;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.MadeUpFit;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.summary.Convergence;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.posterior.summary.ScoredSample;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummaryTest {
    private final Trial trial = MadeUpFit.patients().build();
    private final MadeUpFit fit = new MadeUpFit(trial, Family.GAUSSIAN, 4, 500);

    @Test
    void alignsBetaAndReversesGammaWithIt() {
        Summary summary = summarise(fit, fit.sample(), trial, false);

        List<double[]> draws = fit.all();
        assertSummarises(
                summary.parameter("beta[weight]").estimate(),
                draws.stream().mapToDouble(d -> Math.signum(d[0]) * d[1]).toArray());
        assertSummarises(
                summary.parameter("gamma[1]").estimate(),
                draws.stream().mapToDouble(d -> d[0] > 0 ? d[3] : d[13]).toArray());
        double[] sd = fit.model().scaling().index().stream()
                .mapToDouble(c -> c.scale())
                .toArray();
        assertSummarises(
                summary.rawDirection().get(0).estimate(),
                draws.stream()
                        .mapToDouble(d -> Math.abs(d[0] / sd[0])
                                / Math.hypot(d[0] / sd[0], Math.hypot(d[1] / sd[1], d[2] / sd[2])))
                        .toArray());
    }

    @Test
    void aPriorDirectionSetsTheSign() {
        Summary summary = summarise(fit, DrawSample.of(fit, new double[] {-0.8, 0.6, 0}), trial, false);

        assertThat(summary.direction().get(0).estimate().upper()).isNegative();
        assertThat(summary.parameter("gamma[1]").estimate().mean()).isCloseTo(0.9, within(0.05));
    }

    @Test
    void monitorsMainEffectsPhiAndFiftySpreadOutPatients() {
        Summary summary = summarise(fit, fit.sample(), trial, false);

        List<Parameter> monitored = summary.monitored();
        assertThat(monitored)
                .extracting(Parameter::name)
                .hasSize(54)
                .doesNotHaveDuplicates()
                .startsWith("m[Intercept]", "m[age]", "m[dose]", "phi");
        Parameter lowest = monitored.get(4);
        double[] patient = fit.indexOf(Integer.parseInt(lowest.name().replaceAll("\\D", "")) - 1);
        assertSummarises(
                lowest.estimate(),
                fit.all().stream()
                        .mapToDouble(draw -> fit.contrast(draw, patient))
                        .toArray());
        assertThat(lowest.estimate().mean()).isLessThan(-0.5);
        assertThat(monitored.get(53).estimate().mean()).isGreaterThan(0.3);
        assertThat(summary.converged()).isTrue();
        assertThat(Convergence.of(fit.sample(), fit, fit.model(), trial, Workers.upTo(1))
                        .minEss())
                .isEqualTo(summary.minEss());
    }

    @Test
    void sharesAgreeWithThePredictor() {
        Predictor predictor = Predictor.of(fit.sample(), fit.model(), Encoding.identity(trial));
        long treated = IntStream.range(0, trial.size())
                .filter(row -> predictor.benefit(fit.indexOf(row)).recommendsTreatment())
                .count();

        Summary summary = summarise(fit, fit.sample(), trial, false);

        assertThat(treated).isBetween(50L, 150L);
        assertThat(summary.treatmentShare()).hasValue(treated / 200.0);
        assertThat(summary.controlShare()).hasValue((200 - treated) / 200.0);
    }

    @Test
    void stickyChainsGetAWarningWithARemedy() {
        MadeUpFit sticky = new MadeUpFit(trial, Family.BINOMIAL, 4, 500, 0.1, 50);

        Summary summary = summarise(sticky, sticky.sample(), trial, false);

        assertThat(summary.converged()).isFalse();
        assertThat(summary.warnings().get(0)).contains("not converged", "R-hat is 1.", "Resumption.draws(");
    }

    @Test
    void thinnedChainsKeepExactMomentsAndTheirWholeEffectiveSize() {
        MadeUpFit run = new MadeUpFit(trial, Family.BINOMIAL, 2, 20_001, 0.1, 4);
        DrawSample thinned = DrawSample.of(run, new double[3], 2000);
        Summary whole = summarise(run, DrawSample.of(run, new double[3], 50_000), null, false);

        Summary sketch = summarise(run, thinned, null, false);

        assertThat(thinned.size()).isLessThanOrEqualTo(2002);
        assertThat(sketch.notes()).anyMatch(note -> note.contains("of the 40,002 draws (1 in 21)"));
        assertThat(whole.notes()).noneMatch(note -> note.contains("1 in"));
        assertThat(Predictor.of(thinned, run.model(), Encoding.identity(trial)).notes())
                .hasSize(1);
        for (Parameter exact : whole.parameters()) {
            Parameter rough = sketch.parameter(exact.name());
            double sd = exact.estimate().sd();
            assertThat(rough.estimate().mean()).isCloseTo(exact.estimate().mean(), within(1e-12));
            assertThat(rough.estimate().sd()).isCloseTo(sd, within(1e-12));
            assertThat(rough.estimate().upper()).isCloseTo(exact.estimate().upper(), within(0.25 * sd));
            assertThat(rough.essBulk()).isCloseTo(10_000, withinPercentage(25));
            assertThat(rough.essTail()).isCloseTo(10_000, withinPercentage(35));
        }
    }

    @Test
    void jsonHasTheDocumentedFieldsAndNullForWhatIsUnknown() throws IOException {
        MadeUpFit begun = new MadeUpFit(trial, Family.POISSON, 1, 2);
        Summary summary = summarise(begun, begun.sample(), null, true);

        JsonNode json = new ObjectMapper().readTree(summary.toJson());

        assertThat(Arrays.stream(new String[] {"n", "n_dropped", "family", "method", "treated", "control", "kernels"})
                        .map(field -> json.get(field).asText()))
                .containsExactly("200", "3", "poisson", "exact", "1", "0", "scalar");
        assertThat(json.at("/average_effect/mean").asDouble())
                .isEqualTo(summary.averageEffect().mean());
        assertThat(json.at("/parameters/0").fieldNames())
                .toIterable()
                .containsExactly("name", "mean", "sd", "lower", "upper", "rhat", "ess_bulk", "ess_tail");
        assertThat(json.at("/parameters/0/rhat").isNull()).isTrue();
        assertThat(json.at("/share_recommended/treated").isNull()).isTrue();
        assertThat(json.at("/seconds/sampling").asDouble()).isEqualTo(2.5);
        assertThat(json.get("converged").asBoolean(true)).isFalse();
        assertThat(json.at("/warnings/0").asText()).contains("partial");
        assertThat(json.at("/warnings/1").asText()).contains("cannot be judged");
        assertThat(json.at("/notes/0").asText()).contains("not kept with this fit");
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> new MadeUpFit(trial, Family.BINOMIAL, 2, 0).sample())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no draws yet");
        assertThatThrownBy(() -> summarise(fit, fit.sample(), null, false).parameter("m[agee]"))
                .hasMessageContaining("m[age]");
    }

    private Summary summarise(MadeUpFit made, DrawSample sample, Trial patients, boolean partial) {
        RunFacts run = new RunFacts(200, 3, "scalar", 1.5, 2.5, partial, List.of(), List.of());
        Encoding encoding = Encoding.identity(trial);
        ModelChecks checks = patients == null
                ? ModelChecks.NONE
                : ScoredSample.check(
                        new FittedTrial(patients, encoding, new Scorer(sample, made.model()), Workers.upTo(2)), sample);
        return Summary.of(sample, made, made.model(), encoding, patients, checks, run, Workers.upTo(2));
    }
}

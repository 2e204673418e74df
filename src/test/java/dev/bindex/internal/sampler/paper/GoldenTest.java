package dev.bindex.internal.sampler.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.start.CurveScoring;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper method's steps against their dense NumPy statement, benchmarks/peers/paper_method.py. */
class GoldenTest {
    private static final Offset<Double> TOLERANCE = within(1e-8);

    private static double[] flat(JsonNode node) {
        return node.isArray()
                ? IntStream.range(0, node.size())
                        .mapToObj(node::get)
                        .flatMapToDouble(item -> Arrays.stream(flat(item)))
                        .toArray()
                : new double[] {node.asDouble()};
    }

    private static Design design(JsonNode golden) {
        Trial.Builder trial = Trial.builder()
                .outcome(flat(golden.get("y")))
                .treated(flat(golden.get("treated")))
                .propensity(golden.get("pi").asDouble())
                .main("offset", flat(golden.get("offset")));
        JsonNode x = golden.get("x");
        for (int j = 0; j < x.get(0).size(); j++) {
            int column = j;
            trial.index(
                    "x" + j,
                    IntStream.range(0, x.size())
                            .mapToDouble(i -> x.get(i).get(column).asDouble())
                            .toArray());
        }
        Family family = Family.valueOf(golden.get("family").asText().toUpperCase(Locale.ROOT));
        return Design.of(
                trial.build(),
                new ModelSettings(
                        family, Method.PAPER, golden.get("basis_size").asInt(), 0, 1, 0, Prior.defaults(), false));
    }

    @ParameterizedTest
    @CsvSource({"0,true", "1,true", "2,true", "0,false", "1,false", "2,false"})
    void reproducesTheReference(int number, boolean vector) throws IOException {
        JsonNode golden = new ObjectMapper()
                .readTree(getClass().getResourceAsStream("/reference/golden.json"))
                .get(number);
        Design design = design(golden);
        ChainContext context =
                Samplers.of(design, vector ? Kernels.best() : Kernels.scalar()).context(0);
        context.likelihood().setOffset(new double[] {
            design.scaling().main().get(0).centre(),
            design.scaling().main().get(0).scale()
        });
        int size = design.settings().basis();
        double rho = golden.get("rho").asDouble();
        double[] gamma = new double[size];
        CurveScoring scoring = new CurveScoring(context);
        scoring.score(flat(golden.get("beta")), gamma, 1, rho, 1e-12, 100);
        scoring.score(flat(golden.get("beta")), gamma, 1, rho, 1e-12, 100);
        assertThat(gamma).containsExactly(flat(golden.get("gamma_mode")), TOLERANCE);

        double[] w = Arrays.copyOf(context.likelihood().weight()[0], design.rows());
        double[] z = new double[w.length];
        Arrays.setAll(
                z, i -> scoring.working().response[0][i] / design.contrasts().of(0)[0][i] / w[i]);
        assertThat(w).containsExactly(flat(golden.get("w")), TOLERANCE);
        assertThat(z).containsExactly(flat(golden.get("z")), TOLERANCE);

        double[] gram = new double[size * size];
        scoring.statistics().toDense(0, gram);
        SmallVectors.symmetrise(gram, size);
        assertThat(gram).containsExactly(flat(golden.get("gram")), TOLERANCE);
        assertThat(scoring.statistics().b).containsExactly(flat(golden.get("b")), TOLERANCE);

        PaperMarginal marginal = new PaperMarginal(size);
        CurveStatistics proposed = new CurveStatistics(size);
        scoring.statisticsAt(flat(golden.get("beta_proposed")), proposed);
        assertThat(marginal.evaluate(proposed, rho))
                .isCloseTo(golden.get("log_marginal_proposed").asDouble(), TOLERANCE);
        assertThat(marginal.evaluate(scoring.statistics(), rho))
                .isCloseTo(golden.get("log_marginal").asDouble(), TOLERANCE);

        double[] mean = new double[size];
        marginal.colour(mean);
        assertThat(mean).containsExactly(flat(golden.get("gamma_mean")), TOLERANCE);
        assertThat(covariance(marginal, mean)).containsExactly(flat(golden.get("gamma_covariance")), TOLERANCE);
    }

    /** The draw is linear in the noise, so its covariance is the sum of the squares of the unit noises' images. */
    private static double[] covariance(PaperMarginal marginal, double[] mean) {
        int size = mean.length;
        double[] covariance = new double[size * size];
        for (int k = 0; k < size; k++) {
            double[] draw = new double[size];
            draw[k] = 1;
            marginal.colour(draw);
            for (int i = 0; i < covariance.length; i++) {
                covariance[i] += (draw[i / size] - mean[i / size]) * (draw[i % size] - mean[i % size]);
            }
        }
        return covariance;
    }
}

package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Stratification;
import dev.bindex.table.Table;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * What a simulated trial has beyond one row for each patient, followed from time 0 to one event. Each is absent at 0.
 *
 * @param sites how many, each with an intercept and an effect of its own
 * @param siteEffectSd the sd of those effects
 * @param strata how many, each with its own share treated, intercept and shape of hazard
 * @param competing the share of typical patients whose event is ruled out by another
 * @param lateEntry the share who come under observation late. Those whose time ends before that are never seen.
 */
public record TrialLayout(int sites, double siteEffectSd, int strata, double competing, double lateEntry) {
    private static final double SITE_SD = 0.5;

    /** Past this, counts are too large to mean anything. */
    private static final double LARGEST_SD = 2;

    public TrialLayout {
        if (sites < 0 || sites == 1 || strata < 0 || strata == 1 || strata > Stratification.LIMIT) {
            throw new BadInputException(
                    "There must be at least 2 sites, and from 2 to " + Stratification.LIMIT + " strata.");
        }
        if (!(competing >= 0 && competing < 1 && lateEntry >= 0 && lateEntry <= 1)) {
            throw new BadInputException(
                    "The share with a competing event must be at least 0 and below 1, and the share who enter late from 0 to 1.");
        }
        if (!(siteEffectSd >= 0 && siteEffectSd <= LARGEST_SD)) {
            throw new BadInputException(
                    "The sd of the sites' effects must be from 0 to " + Numbers.plain(LARGEST_SD) + ".");
        }
    }

    public boolean any() {
        return sites + strata + competing + lateEntry > 0;
    }

    /** The same patients with new arms and outcomes. The columns site, stratum and entry follow any status. */
    public Table arrange(SimulatedTrial plain, Family family, FollowUpPlan followUp, long seed, boolean withTruth) {
        UniformRandomProvider random = Streams.random(Streams.seed(seed, 2));
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        OutcomeFamily distribution = Families.of(family);
        int size = plain.outcome().length;
        double[] intercepts =
                normal.samples(Math.min(size, sites)).map(z -> SITE_SD * z).toArray();
        double[] effects =
                normal.samples(intercepts.length).map(z -> siteEffectSd * z).toArray();
        int[] site = random.ints(size, 0, Math.max(1, intercepts.length)).toArray();
        int[] stratum = random.ints(size, 0, Math.max(1, strata)).toArray();
        Doses doses = plain.doses();
        double[] treated = new double[size];
        double[] contrast = new double[size];
        double[] outcome = new double[size];
        for (int i = 0; i < size; i++) {
            double share = 0.5 + place(stratum[i]) / (3 * doses.arms());
            treated[i] = doses.draw(share, random);
            contrast[i] = plain.contrast()[i] + (sites == 0 ? 0 : effects[site[i]]);
            double main = plain.baseline()[i] + place(stratum[i]) / 2 + (sites == 0 ? 0 : intercepts[site[i]]);
            outcome[i] = distribution.simulate(
                    distribution.link().mean(main + (doses.of(treated[i]) - share) * contrast[i]), random);
        }
        BitSet ruledOut = new BitSet();
        for (int i = 0; distribution.kind() == OutcomeKind.TIME_TO_EVENT && i < size; i++) {
            // Fine and Gray's own design, in which the hazards of the subdistribution are proportional.
            double reached = -StrictMath.expm1(-outcome[i]) / (1 - competing);
            ruledOut.set(i, competing > 0 && reached >= 1);
            double hazard =
                    competing == 0 ? outcome[i] : -StrictMath.log1p(ruledOut.get(i) ? -random.nextDouble() : -reached);
            outcome[i] = StrictMath.pow(hazard, StrictMath.pow(2, place(stratum[i])));
        }
        double[] status = followUp.observe(distribution, outcome, random);
        ruledOut.stream().forEach(i -> status[i] *= 2);
        double latest = Ranking.of(outcome).quantile(0.5);
        double[] entry = random.doubles(size)
                .map(chance -> chance < lateEntry ? latest * chance / lateEntry : 0)
                .toArray();
        int[] seen = IntStream.range(0, size)
                .filter(i -> lateEntry == 0 || entry[i] < outcome[i])
                .toArray();

        SimulatedTrial arranged = new SimulatedTrial(
                plain.covariates(), doses, treated, outcome, status, plain.baseline(), contrast, plain.direction());
        Map<String, double[]> columns = arranged.columns();
        columns.put(
                "site",
                Arrays.stream(site)
                        .limit(sites == 0 ? 0 : size)
                        .mapToDouble(k -> k + 1)
                        .toArray());
        columns.put(
                "stratum",
                Arrays.stream(stratum)
                        .limit(strata == 0 ? 0 : size)
                        .mapToDouble(k -> k + 1)
                        .toArray());
        columns.put("entry", lateEntry == 0 ? new double[0] : entry);
        columns.putAll(withTruth ? arranged.truth() : Map.of());
        columns.replaceAll(
                (name, values) -> values.length == 0 ? values : RowVectors.pick(DoubleBuffer.wrap(values), seen));
        return SimulatedTrial.table(columns);
    }

    /** From -1 for the first stratum to 1 for the last. */
    private double place(int stratum) {
        return strata == 0 ? 0 : 2.0 * stratum / (strata - 1) - 1;
    }
}

package dev.bindex;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.encoding.TwoArms;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.draws.ReportedParameters;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.GroupContrast;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.wording.Remarks;
import dev.bindex.model.Advice;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Disagreement;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a fit found, and how far to trust it. Effects are treated minus control, on the link scale and in the outcome's
 * units. Immutable and thread-safe.
 *
 * <p>The methods that speak of a treated arm or of one effect are for two arms, and with more they throw {@link BadInputException}.
 * {@link #arms} has the same for any number.
 */
public final class Summary {
    private final Findings findings;
    private final DrawLayout layout;
    private final FittedModel model;
    private final Encoding encoding;
    private final RunFacts run;
    private final int chains;
    private final long draws;
    private final List<Advice> warnings;
    private final List<Advice> notes;
    private final List<ArmSummary> arms;
    private final List<GroupEffect.Member> members;

    private Summary(
            Findings findings,
            DrawSample sample,
            FittedModel model,
            Encoding encoding,
            RunFacts run,
            @Nullable Trial trial) {
        this.findings = findings;
        this.layout = sample.layout();
        this.model = model;
        this.encoding = encoding;
        this.run = run;
        chains = sample.chains();
        draws = sample.total();
        members = GroupContrast.of(sample, model.scaling(), trial).stream()
                .map(group -> new GroupEffect.Member(
                        group.label(),
                        group.rows(),
                        group.effects().stream().map(ArmOutcomes::estimate).toList()))
                .toList();
        warnings = Remarks.warnings(findings, sample, run);
        notes = Remarks.notes(findings, sample, model, encoding, run);
        arms = new ArmSummaries(findings, sample, model.scaling(), encoding, run, trial).all();
    }

    static Summary of(
            DrawSample sample,
            Draws draws,
            FittedModel model,
            Encoding encoding,
            @Nullable Trial trial,
            ModelChecks checks,
            RunFacts run,
            Workers workers) {
        return new Summary(
                Findings.of(sample, draws, model, encoding, trial, checks, workers),
                sample,
                model,
                encoding,
                run,
                trial);
    }

    /** {@return each arm, the control first} */
    public List<ArmSummary> arms() {
        return arms;
    }

    /** {@return the effect of each arm after the control} */
    public List<ArmEffect> effects() {
        return arms.stream().flatMap(arm -> arm.effect().stream()).toList();
    }

    /** The treated arm of two, for the method of this name. */
    private ArmSummary treatedArm(String method) {
        TwoArms.require(arms.size(), "Summary." + method, "Summary.arms");
        return arms.get(1);
    }

    private ArmEffect effect(String method) {
        return treatedArm(method).effect().orElseThrow();
    }

    /** {@return the number of rows fitted} Each is a patient, unless {@link #groups} hold several for one. */
    public int patients() {
        return run.patients();
    }

    /** {@return each grouping that has random intercepts; empty if there is none} */
    public List<GroupEffect> groups() {
        return model.scaling().groups().stream()
                .map(facts -> new GroupEffect(
                        facts.name(),
                        facts.count(),
                        facts.randomisedWhole(),
                        parameter("group_sd[" + facts.name() + "]"),
                        facts.ownEffects()
                                ? Optional.of(parameter("group_effect_sd[" + facts.name() + "]"))
                                : Optional.empty(),
                        facts.ownEffects() ? members : List.of()))
                .toList();
    }

    /** {@return the number of rows left out for a missing value} */
    public int dropped() {
        return run.dropped();
    }

    /** {@return how many of the {@link #dropped} rows were in the treated arm; empty if an earlier release dropped them} */
    public OptionalInt droppedTreated() {
        return treatedArm("droppedTreated").dropped();
    }

    /** {@return how many were in the control arm} A row that lacks its arm is in neither count. */
    public OptionalInt droppedControl() {
        return arms.get(0).dropped();
    }

    /** {@return the outcome's family} */
    public Family family() {
        return layout.family();
    }

    /** {@return the method that made the draws} */
    public Method method() {
        return layout.method();
    }

    /** {@return the treated arm's label} */
    public String treated() {
        return treatedArm("treated").name();
    }

    /** {@return the control arm's label} */
    public String control() {
        return encoding.control();
    }

    /** {@return the kernels that made the draws: {@code vector} or {@code scalar}} */
    public String kernels() {
        return run.kernels();
    }

    /** {@return the number of chains} */
    public int chains() {
        return chains;
    }

    /** {@return the number of kept draws, over all chains} */
    public long draws() {
        return draws;
    }

    /** {@return the contrast averaged over the trial's patients} */
    public Estimate averageEffect() {
        return effect("averageEffect").averageEffect();
    }

    /** {@return the standard deviation of the contrast across the trial's patients} It is never exactly 0. */
    public Estimate effectSpread() {
        return effect("effectSpread").effectSpread();
    }

    /** {@return the time by which risks are given, if the outcome is the time to an event} */
    public OptionalDouble horizon() {
        return layout.outcomeFamily().horizon();
    }

    /** {@return the levels of an ordinal outcome, lowest first; otherwise nothing} */
    public List<String> levels() {
        return layout.outcomeFamily().levels();
    }

    /** {@return each arm's outcome, averaged over the trial's patients} Only a survival or ordinal fit has them, and only with its trial. */
    public Optional<ArmOutcomes> armOutcomes() {
        return effect("armOutcomes").armOutcomes();
    }

    /**
     * {@return the model's average difference on the outcome's own scale} It is one of means, risks, expected ranks, or
     * rates for a unit of exposure. Unless the outcome is a measurement, it needs the trial or saved checks.
     */
    public Optional<Estimate> difference() {
        return effect("difference").difference();
    }

    /**
     * {@return the same {@link #difference} by randomisation alone} It compares the arms' covariate-adjusted means, or
     * their Kaplan-Meier risks, with a sandwich variance. It is empty where the trial cannot give one, as when patients
     * have several rows and no group, and with neither the trial nor saved checks.
     */
    public Optional<Estimate> designBased() {
        return effect("designBased").designBased();
    }

    /** {@return the share of the trial's patients who are recommended the treatment; empty without the trial} */
    public OptionalDouble treatmentShare() {
        return treatedArm("treatmentShare").shareRecommended();
    }

    /** {@return the share of the trial's patients who are recommended the control; empty without the trial} */
    public OptionalDouble controlShare() {
        return arms.get(0).shareRecommended();
    }

    /**
     * {@return whether the data show that the effect, or that of some arm, differs between patients} The test rests on randomisation, and
     * holds whatever the main effects and the variances. False does not show that the effect is the same for all.
     * A fit that has neither its trial nor saved checks needs a posterior with a wide margin for a wrong model.
     */
    public boolean effectVaries() {
        return findings.heterogeneity().shown();
    }

    /**
     * {@return each column of the index with its probability of changing the effect, the most probable first} Only a
     * sparse fit, or one with several indices, has them, and only with its trial.
     */
    public List<EffectModifier> effectModifiers() {
        return effect("effectModifiers").effectModifiers();
    }

    /**
     * {@return the influence past which one of the {@link #effectModifiers} matters} It is three posterior sds of the
     * average effect.
     */
    public OptionalDouble leastInfluence() {
        return effect("leastInfluence").leastInfluence();
    }

    /**
     * {@return the checks of the model that apply to this fit} Each failure is also a warning. Without the trial they are
     * those saved with the fit, if any.
     */
    public List<Check> checks() {
        return findings.checks().verdicts().stream()
                .map(verdict -> new Check(verdict.name(), verdict.passed(), verdict.message()))
                .toList();
    }

    /** {@return whether the index coefficients can be interpreted} With one index covariate they always can. */
    public boolean directionDetermined() {
        return findings.heterogeneity().directionDetermined();
    }

    /** {@return the sign-aligned index coefficients {@code beta[name]}, per standard deviation of each covariate} With several indices, they are those of the largest term in each draw. */
    public List<Parameter> direction() {
        return parameters(findings.parameters().subList(0, layout.indexCount()));
    }

    /** {@return the index coefficients {@code beta_raw[name]}, per raw unit and scaled to length 1 in each draw} */
    public List<Parameter> rawDirection() {
        return parameters(findings.rawDirection());
    }

    /** {@return the parameters in the order of a draw, but for those of any index terms after the leading one} */
    public List<Parameter> parameters() {
        return parameters(ReportedParameters.among(findings.parameters(), layout));
    }

    /**
     * {@return one of the {@link #parameters}}
     *
     * @param name such as {@code beta[age]} or {@code m[age]}
     * @throws BadInputException if there is none of that name
     */
    public Parameter parameter(String name) {
        int position = layout.names().indexOf(name);
        if (position < 0) {
            throw new BadInputException(
                    "The fit has no parameter '" + name + "'. " + Names.suggest(name, layout.names()));
        }
        return parameter(findings.parameters().get(position));
    }

    /**
     * {@return what convergence is judged on} These are m, phi, and the contrasts {@code delta[i]} of up to 50
     * patients, where i counts the fitted patients from 1. Without the trial, the mean and spread of the effect stand
     * in for the contrasts.
     */
    public List<Parameter> monitored() {
        return parameters(findings.convergence().monitored());
    }

    /** {@return the largest R-hat among the {@link #monitored} quantities; NaN with too few draws} */
    public double maxRhat() {
        return findings.convergence().maxRhat();
    }

    /** {@return the least bulk effective sample size among the {@link #monitored} quantities; NaN with too few draws} */
    public double minEss() {
        return findings.convergence().minEss();
    }

    /** {@return whether {@link #maxRhat} is at most 1.01 and {@link #minEss} at least 400} */
    public boolean converged() {
        return findings.convergence().converged();
    }

    /** {@return what the chains disagree about; empty if they have converged, or if there are not two to compare} */
    public Optional<Disagreement> disagreement() {
        return Optional.ofNullable(findings.disagreement());
    }

    /** {@return whether the fit is still running or was interrupted} */
    public boolean partial() {
        return run.partial();
    }

    /** {@return Pearson's dispersion of a fit to counts, near 1 if the family suits; empty otherwise or without the trial} */
    public OptionalDouble dispersion() {
        return Benefit.ifKnown(findings.dispersion());
    }

    /** {@return reasons for caution, each in plain sentences with what to do} The wording may change. */
    public List<String> warnings() {
        return warnings.stream().map(Advice::text).toList();
    }

    /** {@return remarks on how the figures were made, such as any thinning} The wording may change. */
    public List<String> notes() {
        return notes.stream().map(Advice::text).toList();
    }

    /** {@return each of the {@link #warnings} in its parts, and then each of the {@link #notes} that advises a refit} */
    public List<Advice> advice() {
        return Stream.concat(
                        warnings.stream(),
                        notes.stream().filter(note -> !note.settings().isEmpty()))
                .toList();
    }

    /** {@return the seconds spent in warm-up, summed over chains} */
    public double warmupSeconds() {
        return run.warmupSeconds();
    }

    /** {@return the seconds spent sampling, summed over chains} */
    public double samplingSeconds() {
        return run.samplingSeconds();
    }

    List<RunFacts.ChainSampler> samplers() {
        return run.samplers();
    }

    /** {@return all of this as a JSON object, as {@code bindex summary --json} prints it} Unknown figures are null. */
    public String toJson() {
        return toJson(UnaryOperator.identity());
    }

    /**
     * {@return all of this as a JSON object, for a front end that has its own names for the settings}
     *
     * @param wording rewrites each warning, note and check's message, in which a setting is named by its method, in backticks
     */
    public String toJson(UnaryOperator<String> wording) {
        return SummaryJson.write(this, model, encoding, wording);
    }

    private static List<Parameter> parameters(List<Marginal> marginals) {
        return marginals.stream().map(Summary::parameter).toList();
    }

    static Parameter parameter(Marginal of) {
        Estimate estimate = new Estimate(of.mean(), of.sd(), of.lower(), of.upper());
        return new Parameter(of.name(), estimate, of.rhat(), of.essBulk(), of.essTail());
    }
}

package dev.bindex.internal.design;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.parameter.BlockSequence;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.parameter.ParameterBlock.Units;
import dev.bindex.internal.term.AdditivePrior;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.LinearTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import dev.bindex.internal.term.TermSum;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model's terms, and the named blocks of which a draw is made. Covariates are on the model's scale, and the outcome
 * is in its own units. The sign of beta is not aligned. The blocks' order is part of the fit's format: add new ones
 * after the old.
 *
 * <p>With more than two arms, each but the control has blocks of its own, such as {@code gamma[high]}, which give its contrast
 * with the control. A layout then describes one of those {@link #comparisons}, and at first the first. Immutable.
 */
public final class DrawLayout implements Serializable {
    private static final long serialVersionUID = 2L;

    private final ModelSettings settings;
    private final IndexTerm[] indexTerms;
    private final LinearTerm linear;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final ParameterBlock averageEffect;
    private final ParameterBlock effectSd;
    private final @Nullable ParameterBlock termSd;
    private final @Nullable ParameterBlock mainScale;
    private final @Nullable ParameterBlock groupSd;
    private final @Nullable ParameterBlock groupEffectSd;
    private final @Nullable ParameterBlock groupEffects;
    private final @Nullable GapTerm gaps;
    private final AdditiveTerm[] additiveTerms;
    private final ParameterBlock[] blocks;

    /** Null in an object that an earlier release serialised. */
    private final ArmBlocks @Nullable [] arms;

    /** What one comparison has to itself, besides its curves. */
    private record ArmBlocks(
            ParameterBlock averageEffect,
            ParameterBlock effectSd,
            @Nullable GapTerm gaps,
            @Nullable ParameterBlock groupEffects)
            implements Serializable {}

    /** For a trial with no groups, gaps or knots. */
    public DrawLayout(List<String> indexNames, List<String> mainNames, ModelSettings settings) {
        this(unmeasured(indexNames), unmeasured(mainNames), List.of(), List.of(), settings);
    }

    private DrawLayout(
            List<ColumnScale> index,
            List<ColumnScale> main,
            List<GroupFacts> groups,
            List<String> gapLabels,
            ModelSettings settings) {
        this.settings = settings;
        List<String> indexNames = index.stream().map(ColumnScale::name).toList();
        List<String> mainNames = main.stream().map(ColumnScale::name).toList();
        BlockSequence draw = new BlockSequence();
        List<String> splines = numbered(settings.basis());
        ParameterBlock beta = draw.add("beta", indexNames, Units.NONE);
        List<ParameterBlock> gamma = byArm(draw, "gamma", splines);
        List<String> effects =
                Stream.concat(Stream.of(Trial.INTERCEPT), mainNames.stream()).toList();
        linear = new LinearTerm(draw.addMonitored("m", effects, Units.INTERCEPT_AND_EFFECTS));
        familyBlocks = outcomeFamily().parameters().stream()
                .map(parameter -> draw.addMonitored(parameter.name(), List.of(), parameter.units()))
                .toArray(ParameterBlock[]::new);
        curveScales = settings.method() == Method.EXACT
                ? new ParameterBlock[] {draw.addNumber("tau1", Units.SCALE), draw.addNumber("tau2", Units.SCALE)}
                : new ParameterBlock[0];
        List<ParameterBlock> averages = byArm(draw, "average_effect", List.of());
        List<ParameterBlock> spreads = byArm(draw, "effect_sd", List.of());

        Extensions extensions = settings.extensions();
        boolean several = extensions.indices() > 1;
        List<IndexTerm> all = new ArrayList<>();
        all.add(new IndexTerm(Multiplier.CENTRED_ARM, beta, gamma, several ? window(draw, "") : null));
        for (int k = 2; k <= extensions.indices(); k++) {
            all.add(new IndexTerm(
                    Multiplier.CENTRED_ARM,
                    draw.add("beta" + k, indexNames, Units.NONE),
                    byArm(draw, "gamma" + k, splines),
                    window(draw, String.valueOf(k))));
        }
        for (int j = 1; j <= extensions.prognosticIndices(); j++) {
            all.add(new IndexTerm(
                    Multiplier.ONE,
                    draw.add("alpha" + j, mainNames, Units.NONE),
                    List.of(draw.add("g" + j, splines, Units.EFFECT)),
                    window(draw, "_g" + j)));
        }
        indexTerms = all.toArray(IndexTerm[]::new);
        termSd = several ? draw.add("term_sd", numbered(extensions.indices()), Units.EFFECT) : null;
        mainScale = extensions.sparse() ? draw.addNumber("m_scale", Units.SCALE) : null;
        List<String> groupNames = groups.stream().map(GroupFacts::name).toList();
        groupSd = groupNames.isEmpty() ? null : draw.addMonitored("group_sd", groupNames, Units.SCALE);
        GroupFacts effectBy =
                groups.stream().filter(GroupFacts::ownEffects).findAny().orElse(null);
        groupEffectSd =
                effectBy == null ? null : draw.addMonitored("group_effect_sd", List.of(effectBy.name()), Units.SCALE);
        List<ParameterBlock> ofGroups = effectBy == null || effectBy.drawn().isEmpty()
                ? List.of()
                : byArm(
                        draw,
                        "group_effect",
                        effectBy.drawn().stream()
                                .map(group -> String.valueOf(group + 1))
                                .toList());
        // Where no measured patient lies near a gap's patients, only its sum with the curve is determined.
        List<ParameterBlock> ofGaps = gapLabels.isEmpty() ? List.of() : byArm(draw, "gap", gapLabels);
        arms = IntStream.range(0, averages.size())
                .mapToObj(k -> new ArmBlocks(
                        averages.get(k),
                        spreads.get(k),
                        ofGaps.isEmpty() ? null : new GapTerm(ofGaps.get(k)),
                        ofGroups.isEmpty() ? null : ofGroups.get(k)))
                .toArray(ArmBlocks[]::new);
        averageEffect = arms[0].averageEffect;
        effectSd = arms[0].effectSd;
        gaps = arms[0].gaps;
        groupEffects = arms[0].groupEffects;
        additiveTerms = Stream.concat(
                        additive(draw, "additive_main", Multiplier.ONE, main),
                        additive(draw, "additive_effect", Multiplier.CENTRED_ARM, index))
                .toArray(AdditiveTerm[]::new);
        blocks = draw.blocks().toArray(ParameterBlock[]::new);
    }

    private DrawLayout(DrawLayout whole, ArmBlocks[] arms, int comparison) {
        this.arms = arms;
        averageEffect = arms[comparison].averageEffect;
        effectSd = arms[comparison].effectSd;
        gaps = arms[comparison].gaps;
        indexTerms =
                Stream.of(whole.indexTerms).map(term -> term.in(comparison)).toArray(IndexTerm[]::new);
        additiveTerms =
                whole.additiveTerms().stream().map(term -> term.in(comparison)).toArray(AdditiveTerm[]::new);
        settings = whole.settings;
        linear = whole.linear;
        familyBlocks = whole.familyBlocks;
        curveScales = whole.curveScales;
        termSd = whole.termSd;
        mainScale = whole.mainScale;
        groupSd = whole.groupSd;
        groupEffectSd = whole.groupEffectSd;
        groupEffects = arms[comparison].groupEffects;
        blocks = whole.blocks;
    }

    /** A block of effects for each comparison. */
    private List<ParameterBlock> byArm(BlockSequence draw, String name, List<String> labels) {
        return IntStream.range(0, settings.arms().size() - 1)
                .mapToObj(comparison -> draw.add(nameIn(comparison, name), labels, Units.EFFECT))
                .toList();
    }

    /** The name of something that each comparison has, which names the arm unless there is only one. */
    public String nameIn(int comparison, String name) {
        return settings.arms().size() == 2 ? name : name + "[" + settings.arms().get(comparison + 1) + "]";
    }

    /** The same draw as each arm after the control sees it, in order. */
    public List<DrawLayout> comparisons() {
        ArmBlocks[] all = arms;
        return all == null || all.length == 1
                ? List.of(this)
                : IntStream.range(0, all.length)
                        .mapToObj(comparison -> new DrawLayout(this, all, comparison))
                        .toList();
    }

    private static List<ColumnScale> unmeasured(List<String> names) {
        return names.stream().map(name -> new ColumnScale(name, 0, 1, 0, 0)).toList();
    }

    /** The term of those covariates that have knots enough, if any has. */
    private Stream<AdditiveTerm> additive(
            BlockSequence draw, String name, Multiplier multiplier, List<ColumnScale> columns) {
        List<BrokenLine> lines = new ArrayList<>();
        List<String> labels = new ArrayList<>();
        for (int j = 0; j < columns.size(); j++) {
            ColumnScale column = columns.get(j);
            int knots = column.knots().size();
            if (!AdditivePrior.shapes(knots, multiplier).isEmpty()) {
                lines.add(new BrokenLine(
                        j,
                        column.knots().stream().mapToDouble(column::standardise).toArray(),
                        labels.size()));
                numbered(knots).forEach(knot -> labels.add(column.name() + "@" + knot));
            }
        }
        return lines.isEmpty()
                ? Stream.empty()
                : Stream.of(new AdditiveTerm(
                        multiplier,
                        lines,
                        multiplier == Multiplier.ONE
                                ? List.of(draw.add(name, labels, Units.EFFECT))
                                : byArm(draw, name, labels)));
    }

    private static List<String> numbered(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(String::valueOf).toList();
    }

    private static ParameterBlock window(BlockSequence draw, String suffix) {
        return draw.add("window" + suffix, IndexTerm.WINDOW_LABELS, Units.NONE);
    }

    public static DrawLayout of(Scaling scaling, ModelSettings settings) {
        return new DrawLayout(
                scaling.index(), scaling.main(), scaling.groups(), new GapColumns(scaling).labels(), settings);
    }

    public Family family() {
        return settings.family();
    }

    public OutcomeFamily outcomeFamily() {
        return settings.outcomeFamily();
    }

    public Method method() {
        return settings.method();
    }

    public int basis() {
        return settings.basis();
    }

    public List<String> indexNames() {
        return direction().labels();
    }

    /** The main-effect covariates, without the intercept. */
    public List<String> mainNames() {
        return main().labels().subList(1, mainCount());
    }

    /** The length of beta. */
    public int indexCount() {
        return direction().size();
    }

    /** The length of m, whose first element is the intercept. */
    public int mainCount() {
        return main().size();
    }

    public List<Term> terms() {
        List<Term> terms = new ArrayList<>(List.of(linear));
        terms.addAll(indexTerms());
        if (gaps != null) {
            terms.add(gaps);
        }
        terms.addAll(additiveTerms());
        return terms;
    }

    /** The main effect's and then the contrast's, where the model has them. */
    public List<AdditiveTerm> additiveTerms() {
        // An object that an earlier release serialised has none.
        return List.of(Objects.requireNonNullElse(additiveTerms, new AdditiveTerm[0]));
    }

    /** The gaps' own effects, each gap's level first; null if the index covariates have no gap. */
    public @Nullable GapTerm gaps() {
        return gaps;
    }

    /** Where a draw has the level of one of {@link Scaling#gaps}. */
    public int gapLevel(int gap) {
        return Objects.requireNonNull(gaps).coefficients().start() + gap;
    }

    /** The contrast's terms, from the largest variance down in each draw, and then the prognostic ones likewise. */
    public List<IndexTerm> indexTerms() {
        return List.of(indexTerms);
    }

    /** The sd of each of the contrast's terms over the trial's patients; null if there is one, whose sd is effect_sd. */
    public @Nullable ParameterBlock termSd() {
        return termSd;
    }

    /** The learned scale of the linear main effects; null unless the model is sparse. */
    public @Nullable ParameterBlock mainScale() {
        return mainScale;
    }

    /** The sd of each grouping's intercepts; null if there are no groups. The intercepts themselves are in no draw. */
    public @Nullable ParameterBlock groupSd() {
        return groupSd;
    }

    /** The sd of the groups' own treatment effects; null if they have none. */
    public @Nullable ParameterBlock groupEffectSd() {
        return groupEffectSd;
    }

    /** What each of the {@link GroupFacts#drawn} groups adds to the contrast; null if there is none. */
    public @Nullable ParameterBlock groupEffects() {
        return groupEffects;
    }

    public Extensions extensions() {
        return settings.extensions();
    }

    /** The term that beta and gamma describe. */
    public IndexTerm leading() {
        return indexTerms[0];
    }

    /** Evaluates the contrast, on rows of index covariates and their gaps. */
    public TermSum contrast(Kernels kernels) {
        return new TermSum(terms(), Multiplier.CENTRED_ARM, kernels);
    }

    /** Evaluates the main effect, on rows of main-effect covariates. */
    public TermSum mainEffect(Kernels kernels) {
        return new TermSum(terms(), Multiplier.ONE, kernels);
    }

    /** beta. */
    public ParameterBlock direction() {
        return leading().direction();
    }

    /** gamma. */
    public ParameterBlock curve() {
        return leading().curve();
    }

    /** m. */
    public ParameterBlock main() {
        return linear.coefficients();
    }

    /** One number for each of the family's own parameters. */
    public List<ParameterBlock> familyBlocks() {
        return List.of(familyBlocks);
    }

    /** tau1 and tau2, or nothing for a method that has neither. */
    public List<ParameterBlock> curveScales() {
        return List.of(curveScales);
    }

    /** The mean of the contrast over the trial's patients. */
    public ParameterBlock averageEffect() {
        return averageEffect;
    }

    /** The sd of the contrast over the trial's patients. */
    public ParameterBlock effectSd() {
        return effectSd;
    }

    public List<ParameterBlock> blocks() {
        return List.of(blocks);
    }

    public int size() {
        return blocks[blocks.length - 1].end();
    }

    public List<String> names() {
        return Stream.of(blocks).flatMap(block -> block.names().stream()).toList();
    }

    /** Carries a draw, in place, from the sampler's scale to the outcome's units. It allocates nothing. */
    public void toOutcomeUnits(double[] draw, Scaling scaling) {
        for (ParameterBlock block : blocks) {
            block.toOutcomeUnits(draw, scaling.outcomeCentre(), scaling.outcomeScale());
        }
    }

    /** The reverse of {@link #toOutcomeUnits}. */
    public void toSamplerUnits(double[] draw, Scaling scaling) {
        for (ParameterBlock block : blocks) {
            block.toSamplerUnits(draw, scaling.outcomeCentre(), scaling.outcomeScale());
        }
    }
}

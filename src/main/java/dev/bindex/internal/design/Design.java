package dev.bindex.internal.design;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeRows;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked trial on the model's scale, laid out for the kernels. Chains share it and never write to its arrays. */
public final class Design {
    private final Trial trial;
    private final ModelSettings settings;
    private final OutcomeFamily family;
    private final Scaling scaling;
    private final DirectionPrior directionPrior;
    private final MainPrior mainPrior;
    private final RowMatrix index;

    private final MainMatrix main;
    private final @Nullable GapDesign gaps;
    private final DrawLayout layout;
    private final List<IndexDesign> indexTerms;
    private final List<AdditiveDesign> additiveTerms;
    private final List<GroupDesign> groups;
    private final double[][] outcome;
    private final Multipliers contrasts;
    private final double @Nullable [][] logExposure;

    private Design(Trial trial, ModelSettings settings, boolean mergeRows) {
        this.settings = settings;
        Scaling measured = Scaling.of(trial, settings);
        scaling = measured;
        family = settings.outcomeFamily();
        directionPrior = DirectionPrior.of(settings.prior(), measured);
        mainPrior = new MainPrior(settings.prior(), measured);
        RowMatrix x = Standardiser.standardised(trial, measured.index(), 0, trial.size());
        index = x;
        DistinctRows distinctRows = mergeRows ? DistinctRows.of(x) : DistinctRows.unmerged(x);

        this.trial = trial;
        DoubleBuffer y = family.response(trial);
        outcome = x.vectorOf(i -> (y.get(i) - measured.outcomeCentre()) / measured.outcomeScale());
        contrasts = Multipliers.ofArms(trial, ArmChances.of(trial), x);
        logExposure = trial.exposure()
                .map(exposure -> x.vectorOf(i -> Math.log(exposure.get(i))))
                .orElse(null);
        layout = DrawLayout.of(measured, settings);
        gaps = GapDesign.of(trial, measured, layout, x);
        main = new MainMatrix(trial, measured, x, gaps, contrasts);
        groups = Stream.concat(
                        trial.groups().stream().map(each -> new GroupDesign(each, x, null)),
                        trial.effectBy().stream()
                                .flatMap(each -> IntStream.range(0, contrasts.curves())
                                        .mapToObj(curve -> new GroupDesign(each, x, contrasts.of(curve)))))
                .toList();
        indexTerms = indexTerms(trial, IndexColumns.ofContrast(x, distinctRows, measured));
        additiveTerms = AdditiveDesign.of(trial, measured, layout, x, contrasts);
    }

    private List<IndexDesign> indexTerms(Trial trial, IndexColumns contrast) {
        Extensions extensions = settings.extensions();
        List<IndexDesign> terms = new ArrayList<>();
        IndexColumns blocked = contrast.inBlocks(contrasts);
        terms.add(new IndexDesign(IndexRole.LEADING, trial, settings, blocked, contrasts));
        if (extensions.indices() > 1) {
            IndexDesign further = new IndexDesign(IndexRole.FURTHER, trial, settings, blocked, contrasts);
            terms.addAll(Collections.nCopies(extensions.indices() - 1, further));
        }
        if (extensions.prognosticIndices() > 0) {
            IndexDesign prognostic = new IndexDesign(
                    IndexRole.PROGNOSTIC,
                    trial,
                    settings,
                    IndexColumns.ofMainEffects(trial, settings, scaling, contrast),
                    Multipliers.ofMainEffect(index));
            terms.addAll(Collections.nCopies(extensions.prognosticIndices(), prognostic));
        }
        return List.copyOf(terms);
    }

    /** Prepares a trial, or throws {@link BadInputException} with the reason why it cannot be fitted. */
    public static Design of(Trial trial, ModelSettings settings) {
        return new Design(trial, settings.forTrial(trial, 0), true);
    }

    /** As {@link #of}, but equal rows stay apart, to measure what merging them gains. */
    public static Design unmerged(Trial trial, ModelSettings settings) {
        return new Design(trial, settings.forTrial(trial, 0), false);
    }

    /** Where a name that a prior mentions stands among the model's columns. */
    static int position(String name, List<String> columns, String role) {
        int position = columns.indexOf(name);
        if (position < 0) {
            throw new BadInputException("The prior names '" + name + "', which is not " + role
                    + " of this model. Choose from: " + String.join(", ", columns) + ".");
        }
        return position;
    }

    public ModelSettings settings() {
        return settings;
    }

    public Scaling scaling() {
        return scaling;
    }

    public DrawLayout layout() {
        return layout;
    }

    public OutcomeFamily family() {
        return family;
    }

    /** One for each index term, the contrast's first and the leading one before all. */
    public List<IndexDesign> indexTerms() {
        return indexTerms;
    }

    /** One for each of {@link DrawLayout#additiveTerms}. Where terms are numbered, these follow the index terms. */
    public List<AdditiveDesign> additiveTerms() {
        return additiveTerms;
    }

    /** Each row's multiplier, for each index term and then each additive one. */
    public double[][][] multipliers() {
        return Stream.concat(
                        indexTerms.stream().map(IndexDesign::multiplier),
                        additiveTerms.stream().map(AdditiveDesign::multiplier))
                .toArray(double[][][]::new);
    }

    /** One for each grouping that has random intercepts, and then one for each contrast in which groups have their own effects. */
    public List<GroupDesign> groups() {
        return groups;
    }

    public SplineBasis basis() {
        return new SplineBasis(settings.basis());
    }

    public DirectionPrior directionPrior() {
        return directionPrior;
    }

    public MainPrior mainPrior() {
        return mainPrior;
    }

    public int rows() {
        return index.rows();
    }

    /** X, the standardised index covariates. */
    public RowMatrix index() {
        return index;
    }

    public DistinctRows distinctRows() {
        return indexTerms.get(0).distinctRows();
    }

    public MainMatrix main() {
        return main;
    }

    /** Null if the index covariates have no gap. */
    public @Nullable GapDesign gaps() {
        return gaps;
    }

    public double[][] outcome() {
        return outcome;
    }

    public OutcomeRows outcomeRows() {
        return new OutcomeRows(index, outcome, trial);
    }

    /** The multiplier of each of the arms' contrasts. With two arms there is one, c = A - pi. */
    public Multipliers contrasts() {
        return contrasts;
    }

    public double @Nullable [][] logExposure() {
        return logExposure;
    }
}

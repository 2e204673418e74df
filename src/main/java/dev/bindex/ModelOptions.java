package dev.bindex;

import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.run.Execution;
import dev.bindex.internal.store.FitSettings;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.Origin;
import dev.bindex.internal.store.RunLength;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** The values inside a {@link Model}, which changes only a copy, and only before it wraps that copy. */
final class ModelOptions implements Serializable, Cloneable {
    static final int MOST_CHAINS = 1_000;
    static final int LAST_CHAIN = 999_999;
    static final int MOST_THIN = 1_000_000;

    private static final long serialVersionUID = 1L;
    private static final int DEFAULT_CHAINS = 4;

    final Family family;
    Method method = Method.EXACT;
    /** 0 stands for the method's default. */
    int basis;

    int warmup = ModelSettings.DEFAULT_WARMUP;
    RunLength length = new RunLength(ModelSettings.DEFAULT_DRAWS, 0, Model.DEFAULT_MAX_DRAWS);
    int thin = 1;
    int chains = DEFAULT_CHAINS;
    int firstChain;
    long seed = 1;
    Prior prior = Prior.defaults();
    double proposalConcentration;
    ExtensionChoice extensions = ExtensionChoice.UNSET;
    boolean higherIsBetter;
    double threshold;

    /** 0 stands for the median follow-up. */
    double horizon;

    boolean replace;
    Origin origin = Origin.UNKNOWN;
    Execution execution = Execution.defaults();

    ModelOptions(Family family) {
        this.family = family;
    }

    static ModelOptions of(Manifest manifest) {
        FitSettings settings = manifest.settings();
        ModelSettings model = settings.model();
        ModelOptions options = new ModelOptions(model.family());
        options.method = model.method();
        options.basis = model.basis();
        options.warmup = model.warmup();
        options.length = settings.length();
        options.thin = settings.thin();
        options.chains = manifest.chains().size();
        options.firstChain = manifest.chains().get(0).chain();
        options.seed = model.seed();
        options.prior = model.prior();
        options.proposalConcentration = model.proposalConcentration();
        options.extensions = ExtensionChoice.of(model.extensions());
        options.higherIsBetter = settings.higherIsBetter();
        options.threshold = settings.threshold();
        options.horizon = model.outcomeShape().horizon();
        return options;
    }

    static int within(String what, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(what + " is " + value + "; it must be from " + least + " to " + most + ".");
        }
        return value;
    }

    static double notNegative(String what, double value) {
        if (!(value >= 0 && Double.isFinite(value))) {
            throw new BadInputException(what + " is " + value + "; it must be a finite number, 0 or more.");
        }
        return Math.abs(value);
    }

    int splines() {
        return basis == 0 ? ModelSettings.defaultBasis(method) : basis;
    }

    ModelSettings model(Trial trial) {
        if (prior.mainNames().contains(Trial.INTERCEPT) && !Families.of(family).interceptCarriesOver()) {
            throw new BadInputException(
                    "The prior names the intercept, which for "
                            + Families.describe(Families.of(family).kind())
                            + " is measured against this trial's own baseline and means nothing outside it. Leave it out of the prior.");
        }
        return new ModelSettings(family, method, splines(), warmup, seed, proposalConcentration, prior, true)
                .withExtensions(extensions.forTrial(family, trial))
                .forTrial(trial, horizon);
    }

    FitSettings settings(Trial trial) {
        return new FitSettings(model(trial), thin, length, higherIsBetter, threshold);
    }

    List<Integer> chainNumbers() {
        return IntStream.range(firstChain, firstChain + chains).boxed().toList();
    }

    @Override
    public ModelOptions clone() {
        try {
            return (ModelOptions) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}

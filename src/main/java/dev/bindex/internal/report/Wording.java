package dev.bindex.internal.report;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.table.Encoding;
import java.util.stream.Collectors;

/** The words for one fit's arms, outcome and effect, which depend on its family and its direction of benefit. */
final class Wording {
    /**
     * The effect, for the page's scripts.
     *
     * @param ratio whether contrasts are shown as their exponentials
     * @param cut the contrast at which benefit starts
     */
    record Scale(String name, String title, boolean ratio, boolean higherIsBetter, double cut) {}

    private final Encoding encoding;
    private final FittedModel model;
    private final OutcomeView view;

    Wording(Encoding encoding, FittedModel model) {
        this.encoding = encoding;
        this.model = model;
        view = OutcomeView.of(encoding, model);
    }

    OutcomeView view() {
        return view;
    }

    String treated() {
        return arm(encoding.treated());
    }

    String control() {
        return arm(encoding.control());
    }

    /** A code such as 1 or Y means nothing without its column's name. */
    private String arm(String label) {
        boolean codes = isCode(encoding.treated()) || isCode(encoding.control());
        return Display.label(codes ? "“" + encoding.label(encoding.treatment()) + " = " + label + "”" : label);
    }

    private static boolean isCode(String label) {
        return label.length() < 2 || label.matches("(?i)[^\\p{L}]*(yes|no|true|false)?");
    }

    OutcomeFamily family() {
        return model.settings().outcomeFamily();
    }

    boolean isRatio() {
        return family().link().givesRatio();
    }

    boolean hasThreshold() {
        return model.threshold() != 0;
    }

    String outcome() {
        return view.name();
    }

    String definition() {
        return view.definition();
    }

    /** What treatment changes. */
    String measure() {
        return "the " + family().words().measure() + " of " + outcome();
    }

    /** How an arm's outcomes are summed up without the model. */
    String observed() {
        return view.observed();
    }

    String effect() {
        return family().words().effect();
    }

    /** The claim whose probability is TBI. */
    String benefit() {
        String change = treated() + (model.higherIsBetter() ? " raises " : " lowers ") + measure();
        return hasThreshold() ? change + " by more than " + threshold() : change;
    }

    /** The least benefit that counts, as a percentage of the odds or rate, or in the outcome's units. */
    String threshold() {
        return isRatio() ? Numbers.format(100 * Math.abs(Math.expm1(cut()))) + "%" : Numbers.format(model.threshold());
    }

    String preference() {
        return view.preference();
    }

    private double cut() {
        return model.higherIsBetter() ? model.threshold() : -model.threshold();
    }

    /** A contrast as a ratio or a difference, with decimals to suit an interval of this width. */
    String shown(double contrast, double width) {
        if (!isRatio()) {
            return Display.number(contrast, Numbers.decimalsFor(width));
        }
        double ratio = Math.exp(contrast);
        return Display.number(ratio, Math.max(Numbers.decimalsFor(ratio * width), ratio < 10 ? 2 : 0));
    }

    String interval(double lower, double upper) {
        return shown(lower, upper - lower) + " to " + shown(upper, upper - lower);
    }

    Scale scale() {
        String name = Text.capitalised(effect());
        String arms = treated() + (isRatio() ? " versus " : " minus ") + control();
        return new Scale(name, name + " for " + outcome() + ", " + arms, isRatio(), model.higherIsBetter(), cut());
    }

    /** A covariate's name, with the level that each of its labels is compared with. */
    String covariate(Encoding.Covariate covariate) {
        return Display.label(covariate.factors().stream().map(this::factor).collect(Collectors.joining(" × ")));
    }

    private String factor(Encoding.Factor factor) {
        return factor.level() == null
                ? encoding.label(factor.column())
                : encoding.label(factor.column()) + ": " + factor.level() + " (vs "
                        + source(factor.column()).levels().get(0) + ")";
    }

    Encoding.Source source(String column) {
        return encoding.sources().stream()
                .filter(source -> source.name().equals(column))
                .findFirst()
                .orElseThrow();
    }
}

package dev.bindex.internal.report;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.table.Encoding;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The words for one fit's arms, outcome and effect, which depend on its family and its direction of benefit. */
final class Wording {
    /**
     * The effect, for the page's scripts.
     *
     * @param ratio whether contrasts are shown as their exponentials
     * @param cut the contrast at which benefit starts
     */
    record Scale(String name, boolean ratio, boolean higherIsBetter, double cut) {}

    private final Encoding encoding;
    private final FittedModel model;
    private final OutcomeView view;
    private final int arm;

    /** {@code arm} is the one that is compared with the control. */
    Wording(Encoding encoding, FittedModel model, int arm) {
        this.arm = arm;
        this.encoding = encoding;
        this.model = model;
        view = OutcomeView.of(encoding, model);
    }

    OutcomeView view() {
        return view;
    }

    int arm() {
        return arm;
    }

    String treated() {
        return names().get(arm);
    }

    String control() {
        return names().get(0);
    }

    /** The control's first. A code such as 1 or Y means nothing without its column's name. */
    List<String> names() {
        boolean codes = encoding.arms().stream().anyMatch(Wording::isCode);
        return encoding.arms().stream()
                .map(label ->
                        Display.label(codes ? "“" + encoding.label(encoding.treatment()) + " = " + label + "”" : label))
                .toList();
    }

    /** Whether there are more than two arms. */
    boolean several() {
        return encoding.arms().size() > 2;
    }

    /** The arms in the order of the page's columns, where the control is last. */
    IntStream columns() {
        return IntStream.rangeClosed(1, encoding.arms().size())
                .map(k -> k % encoding.arms().size());
    }

    List<String> columnNames() {
        return columns().mapToObj(names()::get).toList();
    }

    /** All the arms but the control. */
    String treatments() {
        return Display.list(names().subList(1, encoding.arms().size()));
    }

    /** To end a heading that is repeated for each comparison. */
    String versus() {
        return several() ? ": " + treated() + " versus " + control() : "";
    }

    /** To end the id of an element that is repeated for each comparison. */
    String suffix() {
        return arm == 1 ? "" : "-" + arm;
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
        String change =
                (several() ? "an arm" : treated()) + (model.higherIsBetter() ? " raises " : " lowers ") + measure();
        return change
                + (hasThreshold() ? " by more than " + threshold() : "")
                + (several() ? " compared with " + control() : "");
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
        return new Scale(Text.capitalised(effect()), isRatio(), model.higherIsBetter(), cut());
    }

    /** Of a figure of the effect. */
    String title() {
        return Text.capitalised(effect()) + " for " + outcome() + ", " + treated()
                + (isRatio() ? " versus " : " minus ") + control();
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

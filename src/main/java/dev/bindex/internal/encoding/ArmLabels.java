package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values of a treatment column that make each arm, the control first. An arm that pools several has more than one. A wrong guess
 * would reverse every recommendation, so they are inferred only where the labels leave no doubt.
 */
public record ArmLabels(List<List<String>> values) {
    private static final Pattern CONTROL = Pattern.compile("(\\d+_)?(placebo|control)");
    private static final List<String> ALL = List.of("all");

    /** What the user named. Each list may be empty. */
    public record Request(List<String> control, List<String> treated, List<String> arms) {}

    /** Chooses the arms among a treatment column's levels. */
    public static ArmLabels of(Column column, Levels levels, Request request) {
        if (levels.size() < 2) {
            throw column.error("every patient has " + Labels.list(levels.labels())
                    + ", so one arm is empty. A trial needs patients in both arms.");
        }
        List<String> control = require(column, levels, request.control, Setting.CONTROL);
        List<String> treated = require(column, levels, request.treated, Setting.TREATED);
        if (request.arms.isEmpty()) {
            return two(column, levels.labels(), control, treated);
        }
        if (!treated.isEmpty()) {
            throw new BadInputException(Setting.ARMS + " fits each arm by itself, and " + Setting.TREATED
                    + " names the one treated arm of two. Leave out one of them.");
        }
        ArmLabels arms = request.arms.stream().map(Labels::key).toList().equals(ALL)
                ? all(column, levels.labels(), control)
                : listed(column, levels, request.arms, control);
        if (arms.count() < 2) {
            throw column.error(Setting.ARMS + " leaves only " + Labels.list(arms.names())
                    + ". Name the control, and then the other arms.");
        }
        if (arms.count() > Trial.MOST_ARMS) {
            throw column.error(Setting.ARMS + " makes " + arms.count() + " arms, and the limit is " + Trial.MOST_ARMS
                    + ". List fewer, or pool some into two by repeating " + Setting.TREATED + " or " + Setting.CONTROL
                    + ".");
        }
        return arms;
    }

    private static ArmLabels all(Column column, List<String> labels, List<String> control) {
        if (control.isEmpty()) {
            throw column.error(Setting.ARMS.to(ALL.get(0)) + " needs " + Setting.CONTROL + ", to say which of "
                    + Labels.list(labels) + " the others are compared with.");
        }
        return new ArmLabels(Stream.concat(
                        Stream.of(control), without(labels, control).stream().map(List::of))
                .toList());
    }

    private static ArmLabels listed(Column column, Levels levels, List<String> typed, List<String> control) {
        List<String> arms = new ArrayList<>();
        for (String label : rejoined(levels, typed)) {
            String arm = require(column, levels, List.of(label), Setting.ARMS).get(0);
            if (arms.contains(arm)) {
                throw column.error(Setting.ARMS + " names " + Labels.quote(arm) + " twice. Name each arm once.");
            }
            arms.add(arm);
        }
        if (!control.isEmpty() && !control.equals(arms.subList(0, 1))) {
            throw column.error("the first of " + Setting.ARMS + ", " + Labels.quote(arms.get(0))
                    + ", is the control, but " + Setting.CONTROL + " names " + Labels.list(control)
                    + ". List the control first, and leave out " + Setting.CONTROL + ".");
        }
        return new ArmLabels(arms.stream().map(List::of).toList());
    }

    /** A list that was typed has been cut at every comma, even within a label such as "drug, 10 mg". */
    private static List<String> rejoined(Levels levels, List<String> pieces) {
        List<String> labels = new ArrayList<>();
        for (int from = 0, to; from < pieces.size(); from = to) {
            String found = null;
            for (to = pieces.size(); to > from + 1; to--) {
                List<String> part = pieces.subList(from, to);
                found = levels.find(String.join(", ", part))
                        .or(() -> levels.find(String.join(",", part)))
                        .orElse(null);
                if (found != null) {
                    break;
                }
            }
            labels.add(found == null ? pieces.get(from) : found);
        }
        return labels;
    }

    private static ArmLabels two(Column column, List<String> labels, List<String> control, List<String> treated) {
        control.stream().filter(treated::contains).findFirst().ifPresent(both -> {
            throw column.error(Setting.TREATED + " and " + Setting.CONTROL + " both name " + Labels.quote(both)
                    + ". Name two arms.");
        });
        List<String> rest = without(without(labels, control), treated);
        List<String> likeControls = labels.stream().filter(ArmLabels::isControl).toList();
        if (!control.isEmpty() && (!treated.isEmpty() || rest.size() == 1)) {
            return new ArmLabels(List.of(control, treated.isEmpty() ? rest : treated));
        }
        if (!treated.isEmpty() && (rest.size() == 1 || (likeControls.size() == 1 && rest.containsAll(likeControls)))) {
            return new ArmLabels(List.of(rest.size() == 1 ? rest : likeControls, treated));
        }
        if (rest.isEmpty()) {
            throw column.error((treated.isEmpty() ? Setting.CONTROL : Setting.TREATED)
                    + " names every arm, which leaves none to compare with. Name fewer.");
        }
        if (labels.size() > 2) {
            throw column.error("it has " + labels.size() + " arms (" + Labels.list(labels) + "). Choose two with "
                    + Setting.TREATED + " and " + Setting.CONTROL
                    + ", either of which may be repeated to pool arms. Or fit several at once with " + Setting.ARMS
                    + ", the control first.");
        }
        return TwoLabels.settled(labels)
                .or(() -> likeControls.stream()
                        .findFirst()
                        .map(label -> new TwoLabels(label, labels.get(1 - labels.indexOf(label)))))
                .filter(arms -> !isControl(arms.one()))
                .map(arms -> new ArmLabels(List.of(List.of(arms.zero()), List.of(arms.one()))))
                .orElseThrow(() -> column.error("the labels " + Labels.list(labels)
                        + " do not say which arm is treated. Name it with " + Setting.TREATED + "."));
    }

    public int count() {
        return values.size();
    }

    /** What results call each arm, such as "low or high" for one that pools those. */
    public List<String> names() {
        return values.stream().map(pooled -> String.join(" or ", pooled)).toList();
    }

    /** For each row of the column, its arm from 0, or -1 for any other value. */
    public int[] code(Column column) {
        int[] armOf = IntStream.range(0, count())
                .flatMap(arm -> values.get(arm).stream().mapToInt(value -> arm))
                .toArray();
        return Arrays.stream(Levels.positions(
                        column, values.stream().flatMap(List::stream).toList()))
                .map(position -> position < 0 ? -1 : armOf[position])
                .toArray();
    }

    private static List<String> require(Column column, Levels levels, List<String> labels, Setting setting) {
        return labels.stream()
                .map(label -> TwoLabels.require(column, levels, label, setting))
                .distinct()
                .toList();
    }

    private static List<String> without(List<String> labels, List<String> others) {
        return labels.stream().filter(label -> !others.contains(label)).toList();
    }

    private static boolean isControl(String label) {
        return CONTROL.matcher(Labels.key(label)).matches();
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds new patients' groups among the trial's. Immutable and thread-safe. */
public final class GroupDirectory {

    private static final int UNKNOWN = -1;

    private final GroupIntercepts intercepts;
    private final List<GroupFacts> groupings;
    private final List<Map<String, Integer>> byLabel = new ArrayList<>();
    /** For another letter case, or another spelling of a number. */
    private final List<Map<String, Integer>> byKey = new ArrayList<>();

    GroupDirectory(GroupIntercepts intercepts, List<GroupFacts> groupings) {
        this.intercepts = intercepts;
        this.groupings = groupings;
        for (GroupIntercepts.OfGrouping grouping : intercepts.groupings()) {
            Map<String, Integer> labels = new HashMap<>();
            Map<String, Integer> keys = new HashMap<>();
            for (int group = 0; group < grouping.labels().size(); group++) {
                labels.put(grouping.labels().get(group), group);
                keys.merge(Labels.levelKey(grouping.labels().get(group)), group, (one, another) -> UNKNOWN);
            }
            byLabel.add(labels);
            byKey.add(keys);
        }
    }

    /**
     * The patients' intercepts, or null for a fit without groups. Each note is told of any group that is not known.
     *
     * @param labels gives a grouping's label for each patient, null where it is missing; nothing if it has no column
     */
    public @Nullable PatientIntercepts find(IntFunction<Optional<@Nullable String[]>> labels, String[] notes) {
        if (groupings.isEmpty()) {
            return null;
        }
        PatientIntercepts patients = new PatientIntercepts(intercepts, notes.length);
        for (int k = 0; k < groupings.size(); k++) {
            String name = groupings.get(k).name();
            @Nullable String[] given = labels.apply(k).orElse(null);
            if (given == null || byLabel.isEmpty() || byLabel.get(k).isEmpty()) {
                String remark =
                        (given == null ? "no column " + name : "the fit does not keep the intercepts of " + name)
                                + consequence(k);
                Arrays.setAll(notes, row -> RowNotes.join(notes[row], remark));
            } else {
                match(k, given, patients, notes);
            }
        }
        return patients;
    }

    private void match(int grouping, @Nullable String[] labels, PatientIntercepts patients, String[] notes) {
        String name = groupings.get(grouping).name();
        for (int row = 0; row < notes.length; row++) {
            String label = labels[row];
            int group = label == null ? UNKNOWN : number(grouping, label);
            if (group != UNKNOWN) {
                patients.add(row, grouping, group);
                if (groupings.get(grouping).ownEffects()) {
                    patients.effectGroups[row] = group;
                }
            } else {
                String fault = label == null ? " is missing" : " " + Labels.quote(label) + " was not in the trial";
                notes[row] = RowNotes.join(notes[row], name + fault + consequence(grouping));
            }
        }
    }

    private String consequence(int grouping) {
        return groupings.get(grouping).ownEffects()
                ? ", so the effect is that of a new group, and expected outcomes are for a typical group"
                : ", so expected outcomes are for a typical group";
    }

    private int number(int grouping, String label) {
        Integer exact = byLabel.get(grouping).get(label);
        return exact != null ? exact : byKey.get(grouping).getOrDefault(Labels.levelKey(label), UNKNOWN);
    }
}

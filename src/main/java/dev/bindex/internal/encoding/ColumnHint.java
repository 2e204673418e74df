package dev.bindex.internal.encoding;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column's name suggests that it identifies. Only its values can confirm that. */
public enum ColumnHint {
    PATIENT(
            3,
            "u?subj(ect)?|patient|participant|person|id(no|nr|num|number)?|[psu]id(num|number)?|mrn|identifier"
                    + "|(.*(subj|subject|patient|participant|person)|pat|pt|individual|child|record|screen(ing)?)"
                    + "(id|identifier|no|nr|num|number|code)|id(patient|subject|participant)"),
    SITE(
            2,
            ".*(site|centre|center|clinic|hosp|hospital|institution|practice|cluster|ward|school|village|facility"
                    + "|community|household)(id|no|nr|num|number|code|name)?|inst"),
    VISIT(
            1,
            "a?visit(n|no|nr|num|number|id)?|week|day|month|timepoint|period|occasion|wave|session|cycle|eye|redcapeventname"),
    /** Any other name that ends in id, as {@code animal_id} does. */
    KEY(2, ""),
    /** An identifier of any name is usually among the first columns. */
    NONE(2, "");

    private static final Pattern SEPARATORS = Pattern.compile("[-_. #]");
    private static final Pattern ENDS_IN_ID = Pattern.compile(".*([-_. ][iI][dD]|[a-z]I[dD])");

    /** Bounds the memory that reading gives to columns that are not in use. */
    private final int mostWatched;

    // A Pattern is immutable, though it is not marked so.
    @SuppressWarnings("ImmutableEnumChecker")
    private final Pattern spelling;

    ColumnHint(int mostWatched, String spelling) {
        this.mostWatched = mostWatched;
        this.spelling = Pattern.compile(spelling);
    }

    public static ColumnHint of(String name) {
        String letters = SEPARATORS.matcher(Labels.key(name)).replaceAll("");
        for (ColumnHint hint : List.of(PATIENT, VISIT, SITE)) {
            if (hint.spelling.matcher(letters).matches()) {
                return hint;
            }
        }
        return ENDS_IN_ID.matcher(Labels.trim(name)).matches() ? KEY : NONE;
    }

    /** The few columns that are not in use, yet may show that rows share a patient or a cluster. */
    public static List<String> worthWatching(List<String> names, Collection<String> inUse) {
        Set<String> passedOver = new HashSet<>(Set.of(""));
        Stream.concat(inUse.stream(), new Names(names, "").repeated().stream())
                .map(Labels::key)
                .forEach(passedOver::add);
        Map<ColumnHint, Integer> counts = new EnumMap<>(ColumnHint.class);
        List<String> watched = new ArrayList<>();
        for (String name : names) {
            ColumnHint hint = of(name);
            if (!passedOver.contains(Labels.key(name)) && counts.merge(hint, 1, Integer::sum) <= hint.mostWatched) {
                watched.add(name);
            }
        }
        return watched;
    }
}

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

    /** Whole names only, since {@code composite} and {@code in_hospital} are outcomes. */
    private static final Pattern STRATA =
            Pattern.compile("((study|trial|rand|randomi[sz]ation|enroll?(ment)?|recruit(ment)?|calendar|time)?"
                    + "(study|substudy|trial|protocol|cohort|strat|strata|stratum|period|step|phase|wave|country|region"
                    + "|site|centre|center|clinic|practice|cluster|school|village))(id|no|nr|num|number|code|name|ref|n)?"
                    + "|hosp(ital)?(id|no|nr|num|number|code|name)");

    private static final Pattern STATUS =
            Pattern.compile("(os|pfs|dfs|efs|rfs|tte|fu|vital|event|death|surv(ival)?|outcome|final|is|had)?"
                    + "(status|statut|estado|stat|event|evnt|evt|ereignis|cnsr|cens(or(ed|ing)?)?|zensiert|dead|died|death|fail(ed|ure)?|delta|d)"
                    + "(os|pfs|dfs|efs|rfs|t|s|fl|flag|ind|indicator|observed|\\d)?");

    private static final Pattern TIME = Pattern.compile(
            ".*(time|days|weeks|months|years|yrs|duration|followup|survival|zeit|tage|monate|temps|tiempo).*"
                    + "|(os|pfs|dfs|efs|rfs|tte|ttp|fu|surv)(day|week|month|mo|mos|year)?|day|week|month|year|aval|t|stop|exit");

    private static final Pattern ENTRY = Pattern.compile(
            "(t|time|age|ageat|day|days|month|months|year|years)?(entry|enter|start|begin|left)(t|time|age|day|days|month|months|year|years)?"
                    + "|t(ime)?[01]|timein|agein");

    private static final int MOST_NAMED_STATUSES = 3;
    private static final int MOST_NAMED_STRATA = 4;
    private static final int MOST_OTHER_STRATA = 8;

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
        String letters = letters(name);
        for (ColumnHint hint : List.of(PATIENT, VISIT, SITE)) {
            if (hint.spelling.matcher(letters).matches()) {
                return hint;
            }
        }
        return ENDS_IN_ID.matcher(Labels.trim(name)).matches() ? KEY : NONE;
    }

    /** Whether the name is that of something fixed before randomisation, within which patients may be allocated. */
    public static boolean namesStrata(String name) {
        return STRATA.matcher(letters(name)).matches();
    }

    /** Whether the name is that of a column which says how each patient's follow-up ended. */
    public static boolean namesStatus(String name) {
        return STATUS.matcher(letters(name)).matches();
    }

    public static boolean namesTime(String name) {
        return TIME.matcher(letters(name)).matches();
    }

    /** Whether the name is that of the time at which a row came under observation. */
    public static boolean namesEntry(String name) {
        return ENTRY.matcher(letters(name)).matches();
    }

    private static String letters(String name) {
        return SEPARATORS.matcher(Labels.key(name)).replaceAll("");
    }

    /** The few columns that are not in use, yet may show that rows share a patient or a cluster. */
    public static List<String> mayIdentify(List<String> names, Collection<String> inUse) {
        Map<ColumnHint, Integer> counts = new EnumMap<>(ColumnHint.class);
        List<String> watched = new ArrayList<>();
        for (String name : unused(names, inUse)) {
            ColumnHint hint = of(name);
            if (counts.merge(hint, 1, Integer::sum) <= hint.mostWatched) {
                watched.add(name);
            }
        }
        return watched;
    }

    /** Those that {@link #mayIdentify}, and then a few more that may be a status, an entry, or the strata of the randomisation. */
    public static List<String> worthWatching(List<String> names, Collection<String> inUse) {
        List<String> watched = new ArrayList<>(mayIdentify(names, inUse));
        List<String> rest = new ArrayList<>(unused(names, inUse));
        rest.removeAll(watched);
        rest.stream().filter(ColumnHint::namesStatus).limit(MOST_NAMED_STATUSES).forEach(watched::add);
        rest.removeAll(watched);
        rest.stream().filter(ColumnHint::namesStrata).limit(MOST_NAMED_STRATA).forEach(watched::add);
        rest.stream()
                .filter(name -> of(name) == NONE && !namesStrata(name))
                .limit(MOST_OTHER_STRATA)
                .forEach(watched::add);
        rest.removeAll(watched);
        rest.stream().filter(ColumnHint::namesEntry).limit(1).forEach(watched::add);
        return watched;
    }

    private static List<String> unused(List<String> names, Collection<String> inUse) {
        Set<String> passedOver = new HashSet<>(Set.of(""));
        Stream.concat(inUse.stream(), new Names(names, "").repeated().stream())
                .map(Labels::key)
                .forEach(passedOver::add);
        return names.stream()
                .filter(name -> !passedOver.contains(Labels.key(name)))
                .toList();
    }
}

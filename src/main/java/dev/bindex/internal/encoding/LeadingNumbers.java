package dev.bindex.internal.encoding;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The numbers that begin labels. They are ranks in "1_Death" and "2 mild", but not in "1 month" and "3 days". */
final class LeadingNumbers {
    /** The digits before a separator of thousands, as in "1,000 mg", are not the number. */
    private static final Pattern NUMBER = Pattern.compile("[-+−]?\\d++(\\.\\d++)?+(?![,' ]\\d{3}(?!\\d))");

    /** A number or a range, and then the word that may be its unit. The first group makes it a frequency. */
    private static final Pattern QUANTITY = Pattern.compile("[\\d.,+\\s]++(?:(?:[-–]|to|or)\\s*\\d[\\d.,]*+\\s*+)?"
            + "(?:or (?:more|less|fewer) |(?<=\\d)-)?"
            + "((?:(?:times?|x|days?|hours?)\\s*)?(?:/\\s*|(?:per|an?|every|each) ))?(\\p{L}+)");

    /** Units of time, length, mass and volume, each kind from its smallest. Time has the commonest languages' words. */
    private static final List<Pattern> UNITS = Stream.of(
                    "s|secs?|second[eo]?s?|sekunden?|segundos?|秒.*",
                    "mins?|minut\\p{L}*|分.*",
                    "h|hrs?|hours?|stunden?|heures?|horas?|or[ae]|uur|時間.*|小时.*",
                    "d|days?|tage?|jours?|d[ií]as?|giorn[oi]|dag(en|ar|e)?|日.*|天.*",
                    "w|wks?|weeks?|wochen?|semaines?|semanas?|settiman[ae]|weken|週.*|周.*",
                    "mos?|mths?|months?|monate?|mois|m[eê]s(es|e|i)?|maand(en)?|[かヶカ个]月.*",
                    "y|yrs?|years?|jahre?|ans?|années?|a[nñ]os?|ann[oi]|jaar|年.*",
                    "mm",
                    "cm",
                    "ft|feet|foot",
                    "m|met(er|re)s?|yds?|yards?",
                    "km|kilomet(er|re)s?",
                    "miles?",
                    "mcg|[uµμ]g",
                    "mg",
                    "g|grams?",
                    "kg",
                    "ml",
                    "l|lit(er|re)s?")
            .map(Pattern::compile)
            .toList();

    private LeadingNumbers() {}

    /** NaN if the label does not begin with a number. */
    static double of(String label) {
        Matcher number = NUMBER.matcher(Labels.key(label));
        return number.lookingAt() ? Labels.number(number.group()) : Double.NaN;
    }

    /** Whether the units of these labels, which are in the order of their numbers, may put them in another order. */
    static boolean unitsMayReorder(List<String> labels) {
        int previous = -1;
        boolean anyFrequency = false;
        for (String label : labels) {
            Matcher quantity = QUANTITY.matcher(Labels.key(label));
            int unit = quantity.lookingAt() ? unit(quantity.group(2)) : -1;
            if (unit >= 0) {
                anyFrequency |= quantity.group(1) != null;
                if (previous >= 0 && (anyFrequency ? unit != previous : unit < previous)) {
                    return true;
                }
                previous = unit;
            }
        }
        return false;
    }

    private static int unit(String word) {
        return IntStream.range(0, UNITS.size())
                .filter(unit -> UNITS.get(unit).matcher(word).matches())
                .findFirst()
                .orElse(-1);
    }
}

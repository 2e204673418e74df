package dev.bindex.internal.wording;

import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.Visit;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Advice;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says how a fit read its tied times. */
final class TiedTimes {
    private static final int MOST_LISTED = 6;

    private TiedTimes() {}

    static Optional<Advice> warning(OutcomeFamily family) {
        return family.baselineHazard()
                .filter(BaselineHazard::tookLargeTiesAsExact)
                .map(baseline -> new Advice(
                        "Many events share a time, and release 0.2.0, which began this fit, took such times as exact.",
                        "Hazard ratios may be too near 1, by up to a fifth on the log scale, and the effect may seem to"
                                + " vary when it does not. Resuming the fit keeps that model.",
                        "Fit the data again."));
    }

    static List<Advice> notes(OutcomeFamily family) {
        List<Visit> visits = family.baselineHazard().map(BaselineHazard::visits).orElse(List.of());
        if (visits.isEmpty()) {
            return List.of();
        }
        List<Advice> notes = new ArrayList<>();
        notes.add(new Advice(
                "Events bunch at " + times(visits) + ", as they do at scheduled visits or in rounded times.",
                "Each of those is taken to have happened at some time since the visit before, on one schedule for both arms.",
                ""));
        if (family.baselineHazard().orElseThrow().isHorizonBetweenVisits()) {
            notes.add(new Advice(
                    "The horizon lies between two visits.",
                    "Its risks are interpolated, and count events that were not yet found, which Kaplan-Meier risks do not.",
                    "For risks that were observed, set " + Setting.HORIZON + " to the time of a visit."));
        }
        return notes;
    }

    private static String times(List<Visit> visits) {
        String listed = visits.stream()
                .limit(MOST_LISTED)
                .map(visit -> (visit.drift() > 0 ? "about " : "") + Numbers.plain(visit.time()))
                .collect(Collectors.joining(", "));
        return (visits.size() == 1 ? "time " : "times ") + listed + (visits.size() > MOST_LISTED ? " and later" : "");
    }
}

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
import java.util.stream.Stream;

/** Says how a fit read its times to an event, and what its risks mean. */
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
        return family.baselineHazard().stream()
                .flatMap(baseline -> Stream.concat(onRisks(baseline).stream(), onVisits(baseline).stream()))
                .toList();
    }

    private static List<Advice> onRisks(BaselineHazard baseline) {
        List<Advice> notes = new ArrayList<>();
        if (baseline.hasCompetingEvents()) {
            notes.add(new Advice(
                    "With competing events, the hazard ratio is Fine and Gray's, and risks are cumulative incidences.",
                    "A treatment can lower the risk of this event by bringing on a competing one, and time free of the event includes that after a competing one.",
                    "Fit the competing event too before choosing."));
        }
        if (baseline.origin() > 0) {
            notes.add(new Advice(
                    "Nobody was under observation before time " + Numbers.plain(baseline.origin()) + ".",
                    "Risks are for a patient who is then free of the event"
                            + (baseline.strata().size() > 1 ? ", and run from the first entry in their stratum" : "")
                            + ", and are unsure if few had entered early.",
                    ""));
        }
        long unfollowed = baseline.strata().stream()
                .filter(hazard -> !hazard.isFollowedToHorizon())
                .count();
        if (unfollowed > 0) {
            notes.add(new Advice(
                    "In " + unfollowed + " of the " + baseline.strata().size()
                            + " strata nobody was followed to the horizon.",
                    "Their risks are those at the end of their follow-up, and so too low.",
                    "Set " + Setting.HORIZON + " to an earlier time."));
        }
        return notes;
    }

    private static List<Advice> onVisits(BaselineHazard baseline) {
        List<Visit> visits = baseline.visits();
        if (visits.isEmpty()) {
            return List.of();
        }
        List<Advice> notes = new ArrayList<>();
        notes.add(new Advice(
                "Events bunch at " + times(visits) + ", as they do at scheduled visits or in rounded times.",
                "Each of those is taken to have happened at some time since the visit before, on one schedule for both arms.",
                ""));
        if (baseline.isHorizonBetweenVisits()) {
            notes.add(new Advice(
                    "The horizon lies between two visits.",
                    "Its risks are interpolated, and count events that were not yet found, which "
                            + baseline.observedBy() + " risks do not.",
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

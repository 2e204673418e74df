package dev.bindex.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts TBI into bands of about equal numbers of patients, at whole hundredths and always at one half. */
final class TbiBands {
    private static final int STEPS = 100;
    private static final int MOST_BANDS = 5;
    private static final int PATIENTS_A_BAND = 30;

    /** TBI above {@code from} hundredths, up to and with {@code to}. A band from 0 also holds 0. */
    record Band(int from, int to) {
        boolean holds(double tbi) {
            int step = step(tbi);
            return step >= from && step < to;
        }

        String range() {
            return Display.number(from / (double) STEPS, 2) + " to " + Display.number(to / (double) STEPS, 2);
        }
    }

    private TbiBands() {}

    /** Bands in rising order, none empty, which together hold each patient once. */
    static List<Band> of(double[] tbi) {
        int[] counts = new int[STEPS];
        for (double value : tbi) {
            counts[step(value)]++;
        }
        double size = Math.max(PATIENTS_A_BAND, tbi.length / (double) MOST_BANDS);
        List<Band> bands = new ArrayList<>();
        cut(counts, 0, STEPS / 2, size, bands);
        cut(counts, STEPS / 2, STEPS, size, bands);
        // A gap between two bands would look like missing patients.
        for (int k = 1; k < bands.size(); k++) {
            Band below = bands.get(k - 1);
            Band above = bands.get(k);
            int boundary = Math.max(below.to(), Math.min(STEPS / 2, above.from()));
            bands.set(k - 1, new Band(below.from(), boundary));
            bands.set(k, new Band(boundary, above.to()));
        }
        return bands;
    }

    /** Patients of one step stay together, in the band where the middle one of them falls. */
    private static void cut(int[] counts, int from, int to, double size, List<Band> bands) {
        int total = Arrays.stream(counts, from, to).sum();
        long wanted = Math.max(1, Math.round(total / size));
        int before = 0;
        int current = -1;
        for (int step = from; step < to; step++) {
            if (counts[step] > 0) {
                int band = (int) (wanted * (before + counts[step] / 2.0) / total);
                int start = band == current ? bands.remove(bands.size() - 1).from() : step;
                bands.add(new Band(start, step + 1));
                current = band;
                before += counts[step];
            }
        }
    }

    private static int step(double tbi) {
        // 0.07 * 100 is a little over 7.
        return Math.max(0, (int) Math.ceil(tbi * STEPS - 1e-9) - 1);
    }
}

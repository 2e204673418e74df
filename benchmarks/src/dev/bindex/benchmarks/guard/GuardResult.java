package dev.bindex.benchmarks.guard;

import java.util.Locale;

/**
 * What an attempt at a check found. A figure that was not measured is NaN.
 *
 * @param value nanoseconds a call, or effective draws in 1,000 sweeps
 * @param ratio the value over the baseline's
 * @param remark in capitals where it names a fault
 */
record GuardResult(String name, double value, double bytes, double ratio, boolean failed, String remark) {
    private static final String COLUMNS = "%-30s %10s %8s %9s %7s  %s";
    static final String HEADING = String.format(
                    Locale.ROOT, COLUMNS, "", "ns or ESS", "bytes", "/baseline", "tries", "")
            .stripTrailing();

    boolean compared() {
        return !Double.isNaN(ratio);
    }

    String line(int tries) {
        return String.format(
                        Locale.ROOT,
                        COLUMNS,
                        name,
                        figure("%.0f", value),
                        figure("%.2f", bytes),
                        figure("%.2f", ratio),
                        tries,
                        remark)
                .stripTrailing();
    }

    private static String figure(String format, double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
    }
}

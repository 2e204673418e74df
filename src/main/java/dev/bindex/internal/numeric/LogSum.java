package dev.bindex.internal.numeric;

/** A weighted sum of Bayes factors, kept as a logarithm so that strong evidence does not overflow. */
public final class LogSum {
    private double largest = Double.NEGATIVE_INFINITY;
    private double scaled;

    public void add(double weight, double logValue) {
        if (logValue > largest) {
            scaled = scaled * Math.exp(largest - logValue) + weight;
            largest = logValue;
        } else {
            scaled += weight * Math.exp(logValue - largest);
        }
    }

    /** Minus infinity if nothing was added. */
    public double log() {
        return largest + Math.log(scaled);
    }
}

package dev.bindex.internal.posterior.prediction;

/** Counts, for a tile of rows, the draws under which each arm is the best. The link is monotone, so the contrasts settle that. */
public final class BestArms {
    private final boolean higherIsBetter;
    private final int[][] wins;
    private int seen;

    BestArms(int arms, int rows, boolean higherIsBetter) {
        this.higherIsBetter = higherIsBetter;
        wins = new int[arms][rows];
    }

    /** Takes one draw's contrasts of each arm after the control. */
    void add(double[][] contrasts) {
        seen++;
        for (int row = 0; row < wins[0].length; row++) {
            wins[under(contrasts, row, higherIsBetter)][row]++;
        }
    }

    /** The best arm at one position of the contrasts of each arm after the control. */
    public static int under(double[][] contrasts, int position, boolean higherIsBetter) {
        int best = 0;
        double highest = 0;
        for (int k = 0; k < contrasts.length; k++) {
            double gain = higherIsBetter ? contrasts[k][position] : -contrasts[k][position];
            best = gain > highest ? k + 1 : best;
            highest = Math.max(highest, gain);
        }
        return best;
    }

    void finish(Scores into, int offset) {
        for (int arm = 0; arm < wins.length; arm++) {
            for (int row = 0; row < wins[arm].length; row++) {
                into.best[arm][offset + row] = (double) wins[arm][row] / seen;
            }
        }
    }
}

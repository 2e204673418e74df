package dev.bindex.internal.study;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import org.apache.commons.rng.UniformRandomProvider;

/** The arms of a simulated trial, which are equally likely on the whole. They are even steps from the control, which has none of the contrast, to the last, which has it all. */
public record Doses(int arms) {
    public static final Doses TWO = new Doses(2);

    public Doses {
        if (arms < 2 || arms > Trial.MOST_ARMS) {
            throw new BadInputException(
                    "The number of arms is " + arms + "; it must be from 2 to " + Trial.MOST_ARMS + ".");
        }
    }

    int draw(UniformRandomProvider random) {
        return arms == 2 ? (random.nextBoolean() ? 1 : 0) : random.nextInt(arms);
    }

    /** Draws an arm so that the mean share of the contrast is as given, by favouring the last arm or the control. */
    int draw(double meanShare, UniformRandomProvider random) {
        double last = meanShare - (0.5 - 1.0 / arms);
        double chance = random.nextDouble();
        return chance < last ? arms - 1 : Math.max(0, arms - 2 - (int) ((chance - last) * arms));
    }

    /** An arm's share of the contrast. */
    public double of(double arm) {
        return arm / (arms - 1);
    }
}

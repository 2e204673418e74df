package dev.bindex.internal.posterior.checks;

/**
 * A patient whose outcome lies beyond the model's tails.
 *
 * @param row the patient's position in the trial
 * @param size the residual, in robust sds
 * @param above whether the outcome is higher than its fitted value
 * @param ordinary whether the outcome is nearer to the trial's median than to its fitted value
 */
record Suspect(int row, double size, boolean above, boolean ordinary) {}

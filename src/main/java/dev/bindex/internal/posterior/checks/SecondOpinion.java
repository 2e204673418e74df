package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The average difference between an arm and the control, on the outcome's own scale.
 *
 * @param difference the model's
 * @param designBased randomisation's; null if the trial cannot give one
 * @param arms what the model's came from, so that a summary need not work it out again; null unless the fit has just
 *     been checked and has a nonlinear link
 */
public record SecondOpinion(
        DrawSpread difference,
        @Nullable DrawSpread designBased,
        @Nullable ArmAverages arms) implements Serializable {}

package dev.bindex.internal.family;

import dev.bindex.internal.parameter.ParameterBlock;

/**
 * One of a family's own parameters, such as a residual variance. Convergence is judged on it.
 *
 * @param name its name in a draw
 * @param title its name in a sentence
 * @param prior its prior, in words
 * @param start its value where a chain starts
 */
public record FamilyParameter(String name, ParameterBlock.Units units, String title, String prior, double start) {}

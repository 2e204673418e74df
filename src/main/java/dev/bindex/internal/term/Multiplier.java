package dev.bindex.internal.term;

/** What a term is multiplied by in each row. Further arms would be further multipliers. */
public enum Multiplier {
    /** A main effect, the same in both arms. It is a function of the main-effect covariates. */
    ONE,
    /** A - pi, for a part of the contrast. It is a function of the index covariates and their gaps. */
    CENTRED_ARM
}

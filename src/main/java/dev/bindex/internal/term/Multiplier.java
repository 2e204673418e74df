package dev.bindex.internal.term;

/** What a term is multiplied by in each row.  */
public enum Multiplier {
    /** A main effect, the same in every arm. It is a function of the main-effect covariates. */
    ONE,
    /** An arm's indicator less its chance, for a part of its contrast with the control. It is a function of the index covariates and their gaps. */
    CENTRED_ARM
}

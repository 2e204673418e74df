package dev.bindex.model;

/** Where each covariate has a term of its own, which is absent unless the data support it. */
public enum Additive {
    /** Nowhere. The default. */
    NONE,
    /** Each main-effect covariate may have a curve, beside its linear effect. */
    MAIN,
    /** Each index covariate may add a line or a curve to the contrast. */
    EFFECT,
    /** Both of those. */
    BOTH;

    /** {@return whether the main effect has such terms} */
    public boolean inMain() {
        return this == MAIN || this == BOTH;
    }

    /** {@return whether the contrast has such terms} */
    public boolean inEffect() {
        return this == EFFECT || this == BOTH;
    }
}

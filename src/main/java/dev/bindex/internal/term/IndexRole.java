package dev.bindex.internal.term;

/** What an index term is for, which settles its {@link TermPrior}. */
public enum IndexRole {
    /** The first term of the contrast, as in the paper's model. It alone has a level. */
    LEADING(0),

    /** Another term of the contrast. */
    FURTHER(1),

    /** A curved part of the main effect. It has no line either, since the linear main effects have that. */
    PROGNOSTIC(2);

    private final int missingAxes;

    IndexRole(int missingAxes) {
        this.missingAxes = missingAxes;
    }

    /** How many of the first axes of {@link CurvePrior}, the level and then the line, the curve has nothing along. */
    public int missingAxes() {
        return missingAxes;
    }
}

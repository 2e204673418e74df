package dev.bindex.model;

/** A chain met a value that is not finite or a matrix that it cannot factor, and stopped before keeping it. */
public final class NumericalException extends ArithmeticException {
    private static final long serialVersionUID = 1L;

    /**
     * Reports a numerical failure.
     *
     * @param message what failed
     */
    public NumericalException(String message) {
        super(message);
    }
}

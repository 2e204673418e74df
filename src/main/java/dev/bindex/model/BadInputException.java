package dev.bindex.model;

/** The data or settings cannot be used. The message names the cause and, where there is one, the remedy. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /**
     * Reports bad input.
     *
     * @param message the cause and its remedy, fit to show a user
     */
    public BadInputException(String message) {
        super(message);
    }

    /**
     * Reports bad input that another error revealed.
     *
     * @param message the cause and its remedy, fit to show a user
     * @param cause the underlying error
     */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}

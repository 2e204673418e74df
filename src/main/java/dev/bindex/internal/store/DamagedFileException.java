package dev.bindex.internal.store;

/** One of a fit's files is missing, cut off or corrupted. The caller repairs it, or adds the remedy and reports it. */
final class DamagedFileException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DamagedFileException(String message) {
        super(message);
    }

    String problem() {
        return String.valueOf(getMessage());
    }
}

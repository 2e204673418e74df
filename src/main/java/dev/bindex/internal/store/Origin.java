package dev.bindex.internal.store;

import java.io.Serializable;
import java.util.List;

/**
 * What the caller said about where a fit came from. Whatever it did not say is empty.
 *
 * @param path the data file, or "-" for a stream
 * @param sha256 of that file's bytes, in hexadecimal
 * @param arguments the command-line arguments that started the fit
 */
public record Origin(String path, String sha256, List<String> arguments) implements Serializable {
    public static final Origin UNKNOWN = new Origin("", "", List.of());

    public Origin {
        arguments = List.copyOf(arguments);
    }
}

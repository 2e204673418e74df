package dev.bindex.internal.input;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user says about a file. Whatever is null is worked out from the file. */
public record ReadOptions(
        @Nullable String sheet,
        List<String> missing,
        @Nullable DecimalMark decimal,
        @Nullable Character separator,
        @Nullable Charset charset) {
    public static final ReadOptions DETECT = new ReadOptions(null, List.of(), null, null, null);

    /** What parts a number's whole from its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }
}

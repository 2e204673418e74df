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
        @Nullable Charset charset,
        List<String> notMissing) {
    public static final ReadOptions DETECT = new ReadOptions(null, List.of(), null, null, null);

    public ReadOptions(
            @Nullable String sheet,
            List<String> missing,
            @Nullable DecimalMark decimal,
            @Nullable Character separator,
            @Nullable Charset charset) {
        this(sheet, missing, decimal, separator, charset, List.of());
    }

    /** The texts that are not missing, each as column=text with the column as this header has it. */
    List<String> keptTexts(List<String> header) {
        return notMissing.stream()
                .map(text -> new TypedNames(header).pair(text, "--not-missing", "COL=TEXT"))
                .map(pair -> pair.getKey() + "=" + pair.getValue())
                .toList();
    }

    /** What parts a number's whole from its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }
}

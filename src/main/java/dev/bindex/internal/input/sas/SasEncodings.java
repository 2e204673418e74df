package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.TextFields;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The encodings that a sas7bdat file names by number. */
final class SasEncodings {
    private SasEncodings() {}

    /** Null where the file does not say, or names one that is not listed here. */
    static @Nullable Charset of(int number) {
        if (number >= 29 && number <= 37) {
            return TextFields.charset("ISO-8859-" + (number - 28));
        }
        if (number >= 60 && number <= 68) {
            return TextFields.charset("windows-" + (1250 + number - 60));
        }
        return switch (number) {
            case 20 -> StandardCharsets.UTF_8;
            case 39 -> TextFields.charset("TIS-620");
            case 40 -> TextFields.charset("ISO-8859-15");
            case 41 -> TextFields.charset("IBM437");
            case 42 -> TextFields.charset("IBM850");
            case 43 -> TextFields.charset("IBM852");
            case 49 -> TextFields.charset("IBM866");
            case 51 -> TextFields.charset("x-windows-874");
            case 69 -> TextFields.charset("x-MacRoman");
            case 242 -> TextFields.charset("ISO-8859-13");
            case 118, 123 -> TextFields.charset("x-windows-950");
            case 119 -> TextFields.charset("x-EUC-TW");
            case 125, 126, 205 -> TextFields.charset("GB18030");
            case 134 -> TextFields.charset("EUC-JP");
            case 136, 138 -> TextFields.charset("windows-31j");
            case 140, 141, 142 -> TextFields.charset("x-windows-949");
            default -> null;
        };
    }
}

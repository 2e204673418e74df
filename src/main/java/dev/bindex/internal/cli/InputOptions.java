package dev.bindex.internal.cli;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.ReadOptions.DecimalMark;
import dev.bindex.internal.input.TableReader;
import dev.bindex.model.BadInputException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads a data file. */
final class InputOptions {
    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "A workbook's sheet or a transport file's data set, by name or number."
                    + " Default: the one with the columns.")
    private @Nullable String sheet;

    @Option(
            names = "--missing",
            paramLabel = "CODE",
            split = ",",
            description = "Values that mean missing: 999 in every column, or age=999 in one.")
    private List<String> missing = new ArrayList<>();

    @Option(
            names = "--not-missing",
            paramLabel = "COL=TEXT",
            description = "This text is a label, as NA is in region=NA. COL= keeps blanks. Repeatable.")
    private List<String> notMissing = new ArrayList<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where a number such as 1,234 leaves it in doubt.")
    private @Nullable String decimal;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            description = "What parts the cells: a character, tab or space. Default: detected.")
    private @Nullable String separator;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The text's encoding, such as windows-1250. Default: detected.")
    private @Nullable String encoding;

    /** A reader of the file {@code data}, or of {@code stdin} when that is "-". */
    TableReader reader(String data, InputStream stdin) {
        ReadOptions options = new ReadOptions(
                sheet, List.copyOf(missing), decimalMark(), separatorCharacter(), charset(), List.copyOf(notMissing));
        return data.equals("-")
                ? TableReader.of(stdin, "standard input", options)
                : TableReader.of(Path.of(data), options);
    }

    private @Nullable DecimalMark decimalMark() {
        if (decimal == null) {
            return null;
        }
        return switch (Labels.key(decimal)) {
            case "point", "." -> DecimalMark.POINT;
            case "comma", "," -> DecimalMark.COMMA;
            default -> throw new BadInputException("--decimal is point or comma, not " + Labels.quote(decimal) + ".");
        };
    }

    private @Nullable Character separatorCharacter() {
        if (separator == null) {
            return null;
        }
        String character =
                switch (Labels.key(separator)) {
                    case "tab", "\\t" -> "\t";
                    case "space" -> " ";
                    case "comma" -> ",";
                    case "semicolon" -> ";";
                    default -> separator;
                };
        if (character.length() != 1 || "\"\r\n".contains(character)) {
            throw new BadInputException("--separator is tab, space or one character other than a quote, not "
                    + Labels.quote(separator) + ".");
        }
        return character.charAt(0);
    }

    private @Nullable Charset charset() {
        if (encoding == null) {
            return null;
        }
        try {
            return Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--encoding " + Labels.quote(encoding) + " is not known. Try UTF-8, windows-1250 or Shift_JIS.", e);
        }
    }
}

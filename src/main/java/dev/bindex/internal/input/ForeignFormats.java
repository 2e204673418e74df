package dev.bindex.internal.input;

import dev.bindex.model.BadInputException;
import java.util.List;
import java.util.regex.Pattern;

/** Files that people may have their data in but bindex does not read, known by their first bytes. */
final class ForeignFormats {
    private static final String FROM_SAS = "In SAS: proc export data=trial outfile=\"trial.csv\" dbms=csv; run;";
    private static final String UNPACK = "Unpack it first; of the packed forms, only gzip is read.";

    private record Format(String start, String description, String advice) {}

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "\\x00{12}\\xC2\\xEA\\x81\\x63",
                    "a SAS catalogue",
                    "Give the data set itself, the .sas7bdat file."),
            new Format(
                    ".{32,256}\\x00.*SAS FILE",
                    "a SAS file of an old or unknown kind",
                    "Export it as CSV. " + FROM_SAS),
            new Format(
                    "\\*\\*COMPRESSED\\*\\*",
                    "a SAS transport file from PROC CPORT",
                    "Write it with the XPORT engine, or export it as CSV. " + FROM_SAS),
            new Format(".*SPSS PORT FILE", "an SPSS portable file", "Save it as .sav, or export it as CSV."),
            new Format(
                    "\\x1C\\x00{7}ENCRYPTED",
                    "an SPSS file with a password", "Save it with none, or export it as CSV."),
            new Format(
                    "RD[XAB][23]\\n|[XB]\\n\\x00\\x00",
                    "an R data file",
                    "Export it as CSV. In R: write.csv(trial, \"trial.csv\")"),
            new Format(
                    "\\xD0\\xCF\\x11\\xE0",
                    "an old Excel workbook (.xls), or one with a password",
                    "Save it as .xlsx with no password, or as CSV."),
            new Format("PAR1\\x15|ARROW1\\x00", "a Parquet or Arrow file", "Export it as CSV."),
            new Format("BZh\\d1AY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|7z\\xBC\\xAF|\\x1F\\x8B", "a packed file", UNPACK),
            new Format("%PDF-", "a PDF document", "Export the data as CSV."),
            new Format("\\s*+(\\[\\s*+)?\\{\\s*+\"", "JSON", "Export the data as CSV, one row for each patient."),
            new Format("(?i)\\s*+<(\\?xml|!doctype|html)", "an XML or HTML page", "Save the data as .xlsx or CSV."));

    private ForeignFormats() {}

    /** Throws if {@code head}, a file's first bytes, belongs to one of these formats. */
    static void refuse(String head, String file) {
        for (Format format : FORMATS) {
            if (Pattern.compile(format.start(), Pattern.DOTALL).matcher(head).lookingAt()) {
                throw new BadInputException(
                        file + " is " + format.description() + ", which bindex does not read. " + format.advice());
            }
        }
    }
}

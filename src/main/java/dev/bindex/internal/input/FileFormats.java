package dev.bindex.internal.input;

import dev.bindex.internal.input.delimited.DelimitedGrid;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.internal.input.sas.SasGrid;
import dev.bindex.internal.input.sas.TransportGrid;
import dev.bindex.internal.input.spss.SpssGrid;
import dev.bindex.internal.input.stata.StataGrid;
import dev.bindex.internal.input.xlsx.Workbook;
import java.io.IOException;
import java.util.List;

/** Tells a file's format from its first bytes, and opens it. A format's classes load only when a file has it. */
final class FileFormats {
    private static final String SAS_DATA_SET = "\0".repeat(12) + "\302\352\201\140";

    private FileFormats() {}

    static Grid open(ByteSource source, ReadOptions options, Wanted wanted, List<String> notes) throws IOException {
        String head = source.head();
        if (head.startsWith("PK\003\004")) {
            return Workbook.open(source, options.sheet(), wanted, notes);
        }
        if (head.startsWith("HEADER RECORD*******LIB")) {
            return TransportGrid.open(source, options.sheet(), options.charset(), wanted, notes);
        }
        if (options.sheet() != null) {
            notes.add("Ignored --sheet: " + source.file() + " is not a workbook.");
        }
        if (head.startsWith(SAS_DATA_SET)) {
            return SasGrid.open(source, options.charset(), notes);
        }
        if (head.startsWith("<stata_dta>") || isUntaggedStata(head)) {
            return StataGrid.open(source, options.charset(), notes);
        }
        if (head.startsWith("$FL2") || head.startsWith("$FL3")) {
            return SpssGrid.open(source, options.charset(), notes);
        }
        ForeignFormats.refuse(head, source.file());
        return new DelimitedGrid(source, options.separator(), options.charset(), wanted, notes);
    }

    /** The format's number, the byte order and a 1. */
    private static boolean isUntaggedStata(String head) {
        return head.length() > 2
                && head.charAt(0) >= 102
                && head.charAt(0) <= 115
                && (head.startsWith("\1\1", 1) || head.startsWith("\2\1", 1));
    }
}

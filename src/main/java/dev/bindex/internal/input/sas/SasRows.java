package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.sas.SasPages.Subheader;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Walks a sas7bdat file: first the description of its columns, then its rows, wherever its pages keep them. */
final class SasRows {
    private final BinaryInput in;
    private final SasPages pages;
    private final SasDescription description;
    private @Nullable RowExpander expander;
    private boolean binary;
    private int nextSubheader;
    private int nextPlainRow;
    private long passed;
    private byte[] bytes = new byte[0];
    private int offset;

    /** Reads up to the first row. */
    SasRows(BinaryInput in) throws IOException {
        this.in = in;
        pages = new SasPages(in);
        description = new SasDescription(in, pages);
        boolean more = pages.next();
        while (more && !readDescriptions() && !pages.hasPlainRows()) {
            more = nextPage();
        }
        binary = description.isBinaryCompressed();
    }

    SasDescription description() {
        return description;
    }

    @Nullable
    Charset charset() {
        return SasEncodings.of(pages.encoding());
    }

    /** What holds the current row. */
    byte[] bytes() {
        return bytes;
    }

    /** Where the current row starts in {@link #bytes}. */
    int offset() {
        return offset;
    }

    boolean next() throws IOException {
        while (passed < description.rows()) {
            if (nextSubheader < pages.subheaderCount()) {
                if (take(pages.subheader(nextSubheader++))) {
                    return true;
                }
            } else if (nextPlainRow < plainRows()) {
                if (takePlain(nextPlainRow++)) {
                    return true;
                }
            } else if (!nextPage()) {
                throw in.damaged("it has fewer rows than it declares");
            }
        }
        return false;
    }

    /** Returns whether it stopped at a row. */
    private boolean readDescriptions() {
        for (; nextSubheader < pages.subheaderCount(); nextSubheader++) {
            Subheader subheader = pages.subheader(nextSubheader);
            if (subheader.storage() == SasPages.PLAIN && !description.isPlainRow(subheader, false)) {
                description.read(subheader);
            } else if (subheader.storage() != SasPages.TRUNCATED) {
                return true;
            }
        }
        return false;
    }

    private boolean take(Subheader subheader) {
        switch (subheader.storage()) {
            case SasPages.COMPRESSED -> {
                passed++;
                FileLimits.checkUnpacked(
                        in.file(), in.position(), passed * description.rowLength(), FileLimits.UNPACKED_BYTES);
                if (expander == null) {
                    expander = new RowExpander(in, description.rowLength());
                }
                bytes = expander.expand(pages.page().array(), subheader.offset(), subheader.length(), binary);
                offset = 0;
                return true;
            }
            case SasPages.PLAIN, SasPages.TRUNCATED -> {
                boolean isRow = description.isPlainRow(subheader, passed > 0);
                passed += isRow ? 1 : 0;
                bytes = pages.page().array();
                offset = subheader.offset();
                return isRow;
            }
            case SasPages.DELETED -> {
                passed++;
                return false;
            }
            default ->
                throw new BadInputException(in.file() + " is a compressed SAS data set whose rows were moved by editing"
                        + " in place, or it is damaged. Write it afresh in SAS (data fresh; set old; run;), or export it"
                        + " as CSV.");
        }
    }

    private boolean takePlain(int row) {
        long start = pages.firstRow() + (long) row * description.rowLength();
        pages.require(start, description.rowLength());
        bytes = pages.page().array();
        offset = (int) start;
        passed++;
        return !pages.isDeleted(row, description.rowLength());
    }

    private long plainRows() {
        return pages.isMixed() ? description.rowsOnMixedPage() : pages.plainRows();
    }

    private boolean nextPage() throws IOException {
        if (!pages.next()) {
            return false;
        }
        nextSubheader = 0;
        nextPlainRow = 0;
        return true;
    }
}

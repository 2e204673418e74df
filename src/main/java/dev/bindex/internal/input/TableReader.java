package dev.bindex.internal.input;

import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads the columns in use from a data file, a row at a time. Its format is told from the content. */
public final class TableReader {
    private final String name;
    private final @Nullable Path file;
    private final Opener opener;
    private final ReadOptions options;

    private TableReader(String name, @Nullable Path file, Opener opener, ReadOptions options) {
        this.file = file;
        this.name = name;
        this.opener = opener;
        this.options = options;
    }

    /** A reader of a file. */
    public static TableReader of(Path file, ReadOptions options) {
        return new TableReader(file.toString(), file, () -> open(file), options);
    }

    /** A reader of a stream, which it reads once and closes. */
    public static TableReader of(InputStream in, String name, ReadOptions options) {
        return new TableReader(name, null, () -> in, options);
    }

    /**
     * A trial from a file.
     *
     * @param sha256 of the file as stored
     * @param notes the reader's, and then the trial's own
     */
    public record Encoded(EncodedTrial trial, String sha256, List<String> notes) {}

    /**
     * Consecutive rows of a file.
     *
     * @param firstRow how many rows of data came before
     * @param ids the identifier column as written; empty when none was asked for
     */
    public record Batch(Table table, long firstRow, List<String> ids) {}

    /** Takes each batch in turn. */
    public interface BatchHandler {
        void accept(Batch batch) throws IOException;
    }

    private interface Opener {
        InputStream open() throws IOException;
    }

    /** Reads the file and encodes it. The table in between is garbage once this returns. */
    public Encoded encode(Columns columns) throws IOException {
        return encode(header -> columns);
    }

    /** The same, with roles that depend on the file's header, as they do when a typed name may hold a comma. */
    public Encoded encode(Function<List<String>, Columns> roles) throws IOException {
        List<String> notes = new ArrayList<>();
        Wanted wanted =
                new Wanted(header -> withNotMissing(roles.apply(header), header).needed(header), List.of(), Map.of());
        try (InputStream in = opener.open()) {
            ByteSource source = source(in);
            Grid grid = FileFormats.open(source, options, wanted, notes);
            ColumnSelection selection = new ColumnSelection(grid, wanted, null, options, notes);
            selection.identify(roles.apply(grid.header()).identifiers(grid.header()));
            selection.watch();
            for (GridRow row = grid.next(); row != null; row = grid.next()) {
                selection.add(row);
            }
            // The encoding keeps the codes for predictions.
            Table table = selection.drain();
            List<String> codes = selection.missingCodes();
            Columns columns = withNotMissing(roles.apply(grid.header()), grid.header());
            EncodedTrial trial =
                    (codes.isEmpty() ? columns : columns.missing(codes.toArray(String[]::new))).encode(table);
            notes.addAll(trial.notes());
            return new Encoded(trial, source.sha256(), List.copyOf(notes));
        } catch (EOFException | ZipException | UncheckedIOException e) {
            throw explain(e);
        }
    }

    /**
     * Streams the columns that an encoding uses; only those of the index must be present.
     *
     * @param id a column to pass on as it is written, or null
     * @return notes on how the file was read
     */
    public List<String> batches(Encoding encoding, @Nullable String id, int rowsPerBatch, BatchHandler handler)
            throws IOException {
        List<String> notes = new ArrayList<>();
        Wanted wanted = wanted(encoding);
        try (InputStream in = opener.open()) {
            Grid grid = FileFormats.open(source(in), options, wanted, notes);
            ColumnSelection selection = new ColumnSelection(grid, wanted, id, options, notes);
            selection.identify(encoding.groups().stream()
                    .filter(Encoding.GroupColumns::asWritten)
                    .flatMap(group -> group.columns().stream().map(Encoding.Source::name))
                    .toList());
            GridRow row = grid.next();
            if (row == null) {
                throw new BadInputException("There are no rows of data in " + grid.name() + ".");
            }
            for (long done = 0; row != null; done += rowsPerBatch) {
                List<String> ids = new ArrayList<>();
                for (; row != null && selection.size() < rowsPerBatch; row = grid.next()) {
                    selection.add(row);
                    if (id != null) {
                        ids.add(selection.id(row));
                    }
                }
                handler.accept(new Batch(selection.drain(), done, ids));
            }
            return List.copyOf(notes);
        } catch (EOFException | ZipException | UncheckedIOException e) {
            throw explain(e);
        }
    }

    private Columns withNotMissing(Columns columns, List<String> header) {
        return options.notMissing().isEmpty()
                ? columns
                : columns.notMissing(options.keptTexts(header).toArray(String[]::new));
    }

    private static Wanted wanted(Encoding encoding) {
        List<String> required = encoding.index().stream()
                .flatMap(covariate -> covariate.factors().stream())
                .map(Encoding.Factor::column)
                .distinct()
                .toList();
        List<String> optional =
                encoding.columnsRead().stream().map(Encoding.Source::name).toList();
        Map<String, List<String>> levels = new HashMap<>();
        encoding.columnsRead().forEach(source -> levels.put(source.name(), source.levels()));
        return new Wanted(header -> required, optional, levels);
    }

    private ByteSource source(InputStream in) throws IOException {
        // A name for an open descriptor may share its position with the stream that is being read.
        boolean reopens = file != null
                && Files.isRegularFile(file)
                && !file.startsWith("/dev/fd")
                && !file.startsWith("/dev/stdin");
        return new ByteSource(in, name, reopens ? file : null);
    }

    /** Throws for a fault in the gzip data; returns any other failure of input or output. */
    private IOException explain(Exception e) {
        Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
        if (cause instanceof EOFException || cause instanceof ZipException) {
            throw new BadInputException(
                    name + " is a gzip file that is damaged or cut short. Copy or pack it again.", e);
        }
        return cause instanceof IOException failure ? failure : new IOException(e);
    }

    private static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder, not a data file.");
        }
        try {
            return Files.newInputStream(file);
        } catch (NoSuchFileException e) {
            throw new BadInputException("There is no file " + file + ".", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException("You do not have permission to read " + file + ".", e);
        }
    }
}

package dev.bindex.internal.input.spss;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.DataSetGrid;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.spss.SpssColumn.ValueLabel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An SPSS system file (.sav or .zsav). */
public final class SpssGrid extends DataSetGrid {
    /** What a column of text in use needs for each cell. */
    private record TextCodes(Set<String> missing, Map<String, String> labels) {}

    private final List<SpssColumn> columns;
    private final TextFields text;
    private final SpssRecords records;
    private final ByteBuffer record;
    private final Map<Integer, TextCodes> textCodes = new HashMap<>();

    private SpssGrid(BinaryInput in, SpssDictionary dictionary, TextFields text, List<String> notes)
            throws IOException {
        super(
                in.file(),
                dictionary.columns().stream()
                        .map(column -> column.variable(text))
                        .toList(),
                notes);
        this.text = text;
        columns = dictionary.columns();
        records = new SpssRecords(in, dictionary);
        record = records.record();
    }

    public static Grid open(ByteSource source, @Nullable Charset charset, List<String> notes) throws IOException {
        BinaryInput in = new BinaryInput(source.content(), source.file(), "an SPSS data file");
        SpssDictionary dictionary = new SpssDictionary(in);
        TextFields text = new TextFields(source.file(), charset, dictionary.charset(), notes);
        SpssColumn weight = dictionary.weight();
        if (weight != null) {
            notes.add(source.file() + " weights its rows by " + Labels.quote(text.label(weight.name))
                    + ". The weights were ignored: each row counts as one patient.");
        }
        return new SpssGrid(in, dictionary, text, notes);
    }

    @Override
    public Map<Double, String> valueLabels(int cell) {
        SpssColumn column = columns.get(cell);
        return column.width > 0 ? Map.of() : labels(column, value -> stored(value) + 0.0);
    }

    @Override
    public Map<String, String> textLabels(int cell) {
        SpssColumn column = columns.get(cell);
        return column.width > 0 ? labels(column, text::label) : Map.of();
    }

    @Override
    protected boolean advance() throws IOException {
        return records.next();
    }

    @Override
    protected void decode(int cell) {
        SpssColumn column = columns.get(cell);
        if (column.width > 0) {
            decodeText(column, textCodes.computeIfAbsent(cell, unused -> codes(column)));
            return;
        }
        double value = record.getDouble(column.slot * SpssColumn.SLOT);
        if (value == SpssRecords.SYSTEM_MISSING) {
            number(Double.NaN);
        } else if (isUserMissing(column, value)) {
            markedMissing(Labels.of(value));
        } else {
            number(value);
        }
    }

    private boolean isUserMissing(SpssColumn column, double value) {
        List<byte[]> missing = column.missing;
        for (int i = column.missingRange ? 2 : 0; i < missing.size(); i++) {
            if (stored(missing.get(i)) == value) {
                return true;
            }
        }
        return column.missingRange && value >= stored(missing.get(0)) && value <= stored(missing.get(1));
    }

    private void decodeText(SpssColumn column, TextCodes codes) {
        // A character may straddle two segments, so the bytes are joined first.
        byte[] joined = new byte[column.width];
        for (int done = 0, at = column.slot * SpssColumn.SLOT;
                done < joined.length;
                done += SpssColumn.SEGMENT, at += SpssColumn.SEGMENT + 1) {
            record.get(at, joined, done, Math.min(SpssColumn.SEGMENT, joined.length - done));
        }
        String value = text.cell(joined, 0, joined.length, line());
        if (codes.missing().contains(value)) {
            markedMissing(value);
        } else {
            text(codes.labels().getOrDefault(value, value));
        }
    }

    private TextCodes codes(SpssColumn column) {
        return new TextCodes(
                column.missing.stream().map(text::label).collect(Collectors.toSet()), labels(column, text::label));
    }

    private <T> Map<T, String> labels(SpssColumn column, Function<byte[], T> value) {
        Map<T, String> labels = new HashMap<>();
        for (List<ValueLabel> set : column.labelSets) {
            set.forEach(each -> labels.put(value.apply(each.value), text.label(each.label)));
        }
        labels.values().removeIf(String::isBlank);
        return labels;
    }

    private double stored(byte[] slot) {
        return ByteBuffer.wrap(slot).order(record.order()).getDouble();
    }
}

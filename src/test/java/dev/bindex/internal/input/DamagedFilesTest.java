package dev.bindex.internal.input;

import static dev.bindex.internal.input.DataSets.EVERY_COLUMN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages each format at random. A damaged file may be read or refused as bad input, and nothing else: no other
 * exception, no hang and no large allocation. -Dbindex.damage.trials=N runs more.
 */
class DamagedFilesTest {
    private static final int TRIALS = Integer.getInteger("bindex.damage.trials", 100);
    private static final long MOST_BYTES = 40L << 20;
    /** Only a guard against a hang: a file takes a few milliseconds. */
    private static final Duration PATIENCE = Duration.ofSeconds(120 + TRIALS / 10);

    private static final Columns ROLES = Columns.of("relapse", "arm")
            .index("age", "crp", "sex", "site")
            .label("remark", "")
            .label("seen", "");
    private static final int[] EXTREMES = {
        0,
        1,
        -1,
        0x7F,
        0x80,
        0xFF,
        0x7FFF,
        0xFFFF,
        1 << 20,
        9_000_000,
        200_000_000,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE
    };

    private static byte[] damage(byte[] sound, Random random) {
        byte[] bytes = sound.clone();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            int at = random.nextInt(random.nextBoolean() ? bytes.length - 4 : Math.min(bytes.length - 4, 2000));
            // Most of some formats is padding, so aim next to a byte that says something.
            while (at < bytes.length - 5 && (bytes[at + 1] == 0 || bytes[at + 1] == ' ') && random.nextInt(500) > 0) {
                at++;
            }
            switch (random.nextInt(4)) {
                case 0 -> bytes[at] = (byte) random.nextInt();
                case 1 -> bytes[at + 1] ^= (byte) (1 << random.nextInt(Byte.SIZE));
                case 2 ->
                    ByteBuffer.wrap(bytes)
                            .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                            .putInt(at, EXTREMES[random.nextInt(EXTREMES.length)]);
                default -> System.arraycopy(sound, random.nextInt(sound.length - 4), bytes, at, 4);
            }
        }
        return bytes;
    }

    /** Returns how many were refused. */
    private static int readDamaged(Supplier<byte[]> damaged, Columns roles) {
        return assertTimeoutPreemptively(PATIENCE, () -> {
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            int refused = 0;
            for (int trial = 0; trial < TRIALS; trial++) {
                byte[] bytes = damaged.get();
                long before = threads.getCurrentThreadAllocatedBytes();
                try {
                    Sample.reader(bytes, ReadOptions.DETECT).encode(roles);
                } catch (BadInputException e) {
                    refused++;
                }
                assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                        .as("bytes allocated in trial " + trial)
                        .isLessThan(MOST_BYTES);
            }
            return refused;
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trial-5.xpt",
                "trial-8.xpt",
                "trial.sas7bdat",
                "compress-char.sas7bdat",
                "compress-binary.sas7bdat",
                "deleted-rows.sas7bdat",
                "trial-114.dta",
                "pandas-117.dta",
                "trial-119.dta",
                "trial-byte.sav",
                "trial.zsav",
                "big-endian.sav"
            })
    void dataSets(String name) throws IOException {
        byte[] sound = DataSets.bytes(name);
        Random random = new Random(name.hashCode());
        assertThat(readDamaged(() -> damage(sound, random), ROLES)).isBetween(1, TRIALS - 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"long.sav", "long.dta", "long.xpt"})
    void longTexts(String name) throws IOException {
        byte[] sound = DataSets.bytes(name);
        Random random = new Random(name.hashCode());
        // Its three rows are no trial, so each is refused, at the latest once it has been read.
        assertThat(readDamaged(
                        () -> damage(sound, random), Columns.of("after", "text").index("a_name_longer_than_eight")))
                .isEqualTo(TRIALS);
    }

    /** Random damage seldom lands on a length and leaves it within the limit. This one says 192 MB. */
    @Test
    void aFalseLengthIsNotTrustedWithMemory() throws IOException {
        byte[] bytes = DataSets.replace(DataSets.bytes("trial-byte.sav"), "\24\0\0\0Age", "\24\0\0\14Age");
        assertThat(readDamaged(() -> bytes, ROLES)).isEqualTo(TRIALS);
    }

    /** Each part is damaged before it is packed, since the archive's checksums would hide the rest. */
    @Test
    void workbooks() {
        Random random = new Random(1);
        Supplier<byte[]> damaged = () -> {
            Map<String, byte[]> parts = Sheets.parts(
                    Sheets.sample(),
                    "<mergeCells><mergeCell ref=\"D3:D4\"/></mergeCells>",
                    "<calcPr fullCalcOnLoad=\"1\"/>");
            String name = List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
            byte[] part = parts.get(name);
            part[random.nextInt(part.length)] = (byte) "0123456789-AZ\"<>/ ".charAt(random.nextInt(18));
            byte[] packed = Sheets.zip(parts);
            return random.nextInt(4) == 0 ? damage(packed, random) : packed;
        };
        assertThat(readDamaged(damaged, Sample.ROLES)).isBetween(1, TRIALS - 1);
    }

    /** A file that lost its end must never pass for a smaller trial. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "trial-5.xpt",
                "trial.sas7bdat",
                "compress-char.sas7bdat",
                "trial-114.dta",
                "trial-118.dta",
                "trial-none.sav",
                "trial-byte.sav",
                "trial.zsav"
            })
    void aFileCutShortIsRefusedOrLosesNothing(String name) throws IOException {
        byte[] sound = DataSets.bytes(name);
        Object whole = Tables.contents(
                DataSets.reader(name).encode(EVERY_COLUMN).trial().trial());
        int refused = 0;
        for (int length = sound.length - 1; length > 0; length -= 1 + sound.length / 40) {
            try {
                Trial read = Sample.reader(Arrays.copyOf(sound, length), ReadOptions.DETECT)
                        .encode(EVERY_COLUMN)
                        .trial()
                        .trial();
                assertThat(Tables.contents(read)).isEqualTo(whole);
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(30);
    }
}

package dev.bindex.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileSystemsTest {
    private static final FolderLock.Locker NO_LOCKS = channel -> {
        throw new IOException("No locks available");
    };

    private final List<Long> pauses = new ArrayList<>();

    @Test
    void aRenameThatFailsForAMomentIsTriedAgain(@TempDir Path folder) throws IOException {
        Path from = Files.writeString(folder.resolve("staged"), "new");
        Retries.persist(
                () -> {
                    if (pauses.size() < 3) {
                        throw new AccessDeniedException("held by a scanner");
                    }
                    Files.move(from, folder.resolve("fit.json"));
                },
                pauses::add);
        assertThat(folder.resolve("fit.json")).hasContent("new");
        assertThat(pauses).containsExactly(10L, 20L, 40L);
    }

    @Test
    void oneThatKeepsFailingIsReportedAfterAFewSeconds() {
        assertThatThrownBy(() -> Retries.persist(
                        () -> {
                            throw new AccessDeniedException("read-only");
                        },
                        pauses::add))
                .isInstanceOf(AccessDeniedException.class);
        assertThat(pauses.stream().mapToLong(Long::longValue).sum()).isBetween(4_000L, 6_000L);
    }

    @Test
    void oneThatCannotComeRightIsReportedAtOnce() {
        assertThatThrownBy(() -> Retries.persist(
                        () -> {
                            throw new NoSuchFileException("gone");
                        },
                        pauses::add))
                .isInstanceOf(NoSuchFileException.class);
        assertThat(pauses).isEmpty();
    }

    @Test
    void aMountWithNoLocksGivesAWarningAndStillKeepsOutThisProcess(@TempDir Path folder) {
        FolderFiles files = new FolderFiles(folder);
        try (FolderLock lock = FolderLock.acquire(files, NO_LOCKS)) {
            assertThat(lock.warning().orElseThrow()).contains("cannot be locked (No locks available)", "no other run");
            assertThatThrownBy(() -> FolderLock.acquire(files, NO_LOCKS)).hasMessageContaining("in use");
            assertThatThrownBy(() -> FolderLock.acquire(files, NO_LOCKS)).hasMessageContaining("in use");
        }
        try (FolderLock lock = FolderLock.acquire(files, NO_LOCKS)) {
            assertThat(lock.warning()).isPresent();
        }
        try (FolderLock lock = FolderLock.acquire(files)) {
            assertThat(lock.warning()).isEmpty();
        }
    }
}

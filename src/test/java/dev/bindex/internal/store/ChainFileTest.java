package dev.bindex.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainFileTest {
    private static final int SAVED_DRAWS = 5;

    @TempDir
    Path folder;

    @Test
    void aReaderFindsNoDamageWhileResumesTrimWhatWasNeverCommitted() {
        ChainFile chain = new ChainFile(folder.resolve("chain-1.npy"), 1);
        chain.truncate(SAVED_DRAWS);
        CompletableFuture<Void> resumes = CompletableFuture.runAsync(() -> {
            for (int declared = SAVED_DRAWS + 1; declared < 3000; declared++) {
                declare(chain, declared);
                chain.truncate(SAVED_DRAWS);
            }
        });
        try {
            do {
                chain.verifyHeader(SAVED_DRAWS);
            } while (!resumes.isDone());
        } finally {
            resumes.join();
        }
        assertThat(chain.path()).hasSize(chain.offset(SAVED_DRAWS));
    }

    /** What a run leaves if it is killed between declaring its rows and committing them. */
    private static void declare(ChainFile chain, long draws) {
        try (RandomAccessFile file = new RandomAccessFile(chain.path().toFile(), "rw")) {
            file.setLength(chain.offset(draws));
            file.write(chain.header(draws));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

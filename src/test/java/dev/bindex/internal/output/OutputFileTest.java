package dev.bindex.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path folder;

    @Test
    void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        assertThatThrownBy(() -> OutputFile.write(file, List.of(), stream -> {
                    stream.write('n');
                    throw new IOException("No space left on device");
                }))
                .hasMessage("Cannot write " + file + ": No space left on device.");
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.csv");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs links and POSIX permissions")
    void aLinkIsFollowedAndAPrivateFileStaysPrivate() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), file);
        assertThatThrownBy(() -> OutputFile.check(link, List.of(file))).hasMessageContaining("would destroy");
        OutputFile.write(link, List.of(), stream -> stream.write('n'));
        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void aFolderOrAMissingFolderIsNamed() {
        assertThatThrownBy(() -> OutputFile.check(folder, List.of())).hasMessageContaining("is a folder");
        assertThatThrownBy(() -> OutputFile.check(folder.resolve("a/b.csv"), List.of()))
                .hasMessageContaining("no folder " + folder.resolve("a"));
    }
}

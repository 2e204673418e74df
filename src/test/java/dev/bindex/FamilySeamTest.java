package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FamilySeamTest {
    private static final Pattern CONSTANT = Pattern.compile(
            Arrays.stream(Family.values()).map(Family::name).collect(Collectors.joining("|", "\\b(", ")\\b")));

    /** Code that asked which family it has would pass a new one in silence. */
    @Test
    void onlyTheRegistryNamesAFamilysConstant() throws IOException {
        List<String> naming = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src", "main", "java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (CONSTANT.matcher(Files.readString(file)).find()) {
                    naming.add(file.getFileName().toString());
                }
            }
        }
        assertThat(naming).containsExactlyInAnyOrder("Family.java", "Families.java");
    }
}

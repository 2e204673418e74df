package dev.bindex.internal.wording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.message.Setting;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitCommandTest {
    private static String following(String typed, Remedy remedy) {
        return new RefitCommand(List.of(("fit data " + typed).split(" ", -1)), "next")
                .following(remedy.forFault("", ""))
                .map(words -> String.join(" ", words))
                .orElse("");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--index x --main x,Site --seed 2 | --seed 2",
                "--index=site,x --force --main=site --out old --quiet | --quiet",
                "--index x --index site --no-sparse --main site --main z --seed=2 | --seed=2",
                "--sparse --index x --group ward --where site=1 | --group ward --where site=1"
            })
    void settingsReplaceThoseTypedInAnyFormAndGroupsAddToThem(String typed, String kept) {
        Remedy remedy = new Remedy("")
                .with(Setting.GROUP, "site")
                .with(Setting.SPARSE)
                .implying(Setting.INDEX, List.of("x", "z"))
                .implying(Setting.MAIN, List.of());
        assertThat(following(typed, remedy))
                .isEqualTo("fit data " + kept + " --group site --sparse --index x,z --main none --out next");
    }

    @Test
    void aSettingWithNoValuesIsLeftOut() {
        assertThat(following("--exposure t --index x", new Remedy("").implying(Setting.EXPOSURE, List.of())))
                .isEqualTo("fit data --index x --out next");
    }

    @Test
    void wordsAloneGiveNoCommand() {
        assertThat(following("--index x", new Remedy("Fit again with " + Setting.SPARSE + ".")))
                .isEmpty();
    }
}

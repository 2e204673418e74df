package dev.bindex.internal.wording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Method;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FlagWordingTest {
    private static final FlagWording FLAGS = FlagWording.ANY_FOLDER;

    @Test
    void settingsBecomeFlags() {
        String message = "Lower " + Setting.PRIOR_WEIGHT + ", or give " + Setting.METHOD.to(Method.EXACT) + " and "
                + Setting.THRESHOLD.to(-0.5) + ".";
        assertThat(message)
                .isEqualTo("Lower `Fit.priorFor`, or give `Model.method(EXACT)` and `Model.threshold(-0.5)`.");
        assertThat(FLAGS.apply(message))
                .isEqualTo("Lower --prior-weight, or give --method exact and --threshold -0.5.");
    }

    @Test
    void aCommandNamesItsFolder() {
        String extend = Setting.RESUME_DRAWS.to(4000);
        assertThat(FLAGS.apply(extend)).isEqualTo("'bindex resume DIR --draws 4000'");
        assertThat(FlagWording.about(Path.of("out")).apply(extend)).isEqualTo("'bindex resume out --draws 4000'");
        assertThat(FLAGS.apply(Setting.RESUME.to(Path.of("Other")))).isEqualTo("'bindex resume Other'");
    }

    @Test
    void aValueSurvivesWhateverItHolds() {
        String code = "Dose \"A\" \\ $1 `Model.thin`)`\n=9";
        assertThat(FLAGS.apply(Setting.MISSING.to(code))).isEqualTo("--missing " + Text.shellWord(code));
    }

    @Test
    void otherTextIsLeftAlone() {
        String message = "Column `age.years` has $5 and \\n, unlike Columns.treated.";
        assertThat(FLAGS.apply(message)).isEqualTo(message);
    }
}

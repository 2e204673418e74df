package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;

/** What warm-up has settled, apart from the step sizes. A {@link Plan} is made from it alone. */
public final class Tuning {
    /** The times that a sweep runs through the moves. */
    public int scans = 1;

    /** The points at which the surrogate is frozen. */
    final List<Parameters> anchors = new ArrayList<>();

    private final Design design;
    private final List<TermTuning> terms;

    Tuning(Design design, Parameters start) {
        this.design = design;
        terms = design.indexTerms().stream()
                .map(term -> new TermTuning(design.settings(), term))
                .toList();
        anchors.add(start.copy());
    }

    /** In the order of {@link Design#indexTerms}. */
    public List<TermTuning> terms() {
        return terms;
    }

    void sync(StateCodec codec) {
        scans = codec.sync(scans);
        codec.sync(anchors, () -> new Parameters(design), anchor -> anchor.sync(codec));
        terms.forEach(term -> term.sync(codec));
    }
}

package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.LinearUpdate;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import java.util.ArrayList;
import java.util.List;

/** The updates that groups bring to a scan. A trial without groups gets its own updates back, unchanged. */
public final class GroupUpdates {
    private final ChainContext context;
    private final List<GroupDesign> groupings;
    private final List<Absorption> absorptions = new ArrayList<>();
    private final List<AbsorbedIndexUpdate> indices = new ArrayList<>();

    public GroupUpdates(ChainContext context) {
        this.context = context;
        groupings = context.design().groups();
        for (int k = 0; k < groupings.size(); k++) {
            absorptions.add(new Absorption(context.design(), k));
        }
    }

    /** The update of an index term, which intercepts absorb if they confound it. Ask for each in turn. */
    public TermUpdate ofIndex(int term, IndexUpdate update) {
        if (absorptions.isEmpty()) {
            return update;
        }
        indices.add(new AbsorbedIndexUpdate(context, term, update, absorptions));
        return indices.get(term);
    }

    /** The updates of m: one for each grouping, since any of them may be confounded with a main effect. */
    public List<TermUpdate> ofMainEffects() {
        return absorptions.isEmpty()
                ? List.of(new LinearUpdate(context))
                : absorptions.stream()
                        .<TermUpdate>map(each -> new AbsorbedLinearUpdate(context, each))
                        .toList();
    }

    /** The updates of the contrast's level, the intercepts and their sds. */
    public List<TermUpdate> ofIntercepts() {
        List<TermUpdate> updates = new ArrayList<>();
        for (int k = 0; k < groupings.size(); k++) {
            updates.add(new LevelUpdate(context, absorptions.get(k), indices.get(0)));
            updates.add(new InterceptUpdate(context, k));
            updates.add(new GroupSdUpdate(context, k));
        }
        for (int inner = 0; inner < groupings.size(); inner++) {
            for (int outer = 0; outer < groupings.size(); outer++) {
                int[] parents =
                        groupings.get(inner).parentsIn(groupings.get(outer)).orElse(null);
                if (parents != null) {
                    updates.add(new NestedExchange(context, inner, outer, parents));
                }
            }
        }
        return updates;
    }

    /** Takes a new surrogate, before any of the updates does. */
    public void use(Surrogate surrogate) {
        absorptions.forEach(each -> each.use(surrogate));
    }
}

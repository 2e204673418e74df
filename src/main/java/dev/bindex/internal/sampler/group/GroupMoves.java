package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.sampler.additive.AdditiveTransition;
import dev.bindex.internal.sampler.additive.SlopeExchange;
import dev.bindex.internal.sampler.index.CurveSurrogate;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.linear.LinearUpdate;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.ContrastTerms;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.Multiplier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the moves that groups change or add, for one surrogate. Without groups it makes the plain moves, and adds none. */
public final class GroupMoves {
    /** Where the intercepts leave each covariate more than this share of its information, more scans are cheaper. */
    private static final double CONFOUNDED = 0.3;

    private final ChainContext context;
    private final Surrogate surrogate;
    private final Ledger ledger;
    private final List<Absorption> absorptions = new ArrayList<>();

    /** The intercepts that absorb each index term, by the term's position. */
    private final Map<Integer, Absorption> absorbing = new HashMap<>();

    /** The additive terms' transitions, by name. */
    private final Map<String, AdditiveTransition> additive = new LinkedHashMap<>();

    public GroupMoves(ChainContext context, Surrogate surrogate, Ledger ledger) {
        this.context = context;
        this.surrogate = surrogate;
        this.ledger = ledger;
        for (int k = 0; k < context.design().groups().size(); k++) {
            absorptions.add(new Absorption(context.design(), k));
            absorptions.get(k).use(surrogate);
        }
    }

    /**
     * The moves of an index term. Where a patient's visits share their arm and covariates, the term could hardly move given
     * the intercepts. So they absorb it, and its surrogate has them integrated out.
     *
     * @param moves makes the moves from the surrogate, and from the term's view of it
     */
    public Move ofIndex(ChainTerm term, boolean withGradient, BiFunction<Surrogate, CurveSurrogate, Move> moves) {
        return Move.inTurn(Stream.concat(Stream.of(ofIndexAlone(term, withGradient, moves)), trades(term).stream())
                .toList());
    }

    private Move ofIndexAlone(ChainTerm term, boolean withGradient, BiFunction<Surrogate, CurveSurrogate, Move> moves) {
        Absorption chosen = mostConfounded(term.design(), withGradient);
        if (chosen == null) {
            return moves.apply(surrogate, new CurveSurrogate(context, term.position(), surrogate, withGradient));
        }
        absorbing.put(term.position(), chosen);
        Parameters last =
                surrogate.anchors().get(surrogate.anchors().size() - 1).copy();
        context.likelihood().absorbInto(chosen, last);
        Surrogate collapsed =
                chosen.groups().fixes(term.design()) ? surrogate.collapsedOver(chosen) : surrogate.absorbedBy(chosen);
        CurveSurrogate curve = new CurveSurrogate(context, term.position(), collapsed, withGradient);
        Move move = moves.apply(collapsed, curve);
        context.likelihood().stopAbsorbing(last);
        boolean renews = renewsSlope(term);
        Acceptance runs = ledger.acceptance(name(absorptions.indexOf(chosen), term.nameOf("absorbed")));
        return absorbed(chosen, point -> {
            runs.count(true);
            if (renews) {
                collapsed.renewSlope(term.position());
                curve.rebase(collapsed);
            }
            move.run(point);
        });
    }

    /** A normal likelihood's slope needs no renewing, and terms that change places have no typical position at which to do it. */
    private boolean renewsSlope(ChainTerm term) {
        return !context.design().family().isQuadratic()
                && ContrastTerms.of(context.design()).contains(new ContrastTerms(term.position(), List.of()));
    }

    /**
     * The grouping that leaves a term the least information, if one is worth integrating out. For a term that is constant
     * in each group, that only changes the rows' weights. For any other it makes each step several times dearer.
     */
    private @Nullable Absorption mostConfounded(IndexDesign index, boolean withGradient) {
        List<Absorption> fixing =
                absorptions.stream().filter(each -> each.groups().fixes(index)).toList();
        return (fixing.isEmpty() && !withGradient ? absorptions : fixing)
                .stream()
                        .min(Comparator.comparingDouble(each -> leastShareLeft(index, each)))
                        .filter(each -> !fixing.isEmpty() || leastShareLeft(index, each) < CONFOUNDED)
                        .orElse(null);
    }

    private double leastShareLeft(IndexDesign index, Absorption intercepts) {
        double lambda = intercepts.lambda(surrogate);
        return IntStream.range(0, index.dimension() * index.curves())
                .mapToDouble(k -> intercepts.shareLeft(index, k % index.curves(), k / index.curves(), lambda))
                .filter(Double::isFinite)
                .min()
                .orElse(1);
    }

    /** The moves of m: one for each grouping, since any of them may be confounded with a main effect. */
    public List<Move> ofMainEffects() {
        double[] gram = WeightedGram.ofMain(context).compute(surrogate.weight());
        List<Move> moves = new ArrayList<>();
        for (int k = 0; k < absorptions.size(); k++) {
            Absorption each = absorptions.get(k);
            // Only the gaps' part of m is in the contrast, where the groups' effects could stand for it.
            if (!each.groups().isEffect() || context.design().gaps() != null) {
                moves.add(absorbed(
                        each, new AbsorbedLinearUpdate(context, each, surrogate, gram, ledger, name(k, "main"))));
            }
        }
        return moves.isEmpty() ? List.of(new LinearUpdate(context, gram, ledger, "main")) : moves;
    }

    /** The moves of any additive terms: as for m, one for each grouping. Ask for it before {@link #ofIndex}. */
    public List<Move> ofAdditiveTerms(boolean warmingUp) {
        for (int k = 0;
                k < Math.max(1, absorptions.size())
                        && !context.design().additiveTerms().isEmpty();
                k++) {
            String name = absorptions.isEmpty() ? "additive" : name(k, "additive");
            AdditiveTransition.Followers followers =
                    absorptions.isEmpty() ? null : new AdditiveTransition.Followers(k, absorptions.get(k));
            additive.put(name, new AdditiveTransition(context, surrogate, followers, warmingUp, ledger, name));
        }
        return List.copyOf(additive.values());
    }

    /** The moves by which a leading index of one curve and the contrast's lines take over from each other. */
    private List<Move> trades(ChainTerm term) {
        Extensions extensions = context.design().settings().extensions();
        List<AdditiveDesign> sides = context.design().additiveTerms();
        int last = sides.size() - 1;
        boolean hasLines = last >= 0 && sides.get(last).term().multiplier() != Multiplier.ONE;
        // With one anchor, warm-up has only begun, and the index has yet to find its part.
        if (!hasLines
                || term.design().role() != IndexRole.LEADING
                || term.design().curves() > 1
                || surrogate.anchors().size() == 1) {
            return List.of();
        }
        List<Move> moves = new ArrayList<>();
        additive.forEach((name, transition) ->
                moves.add(transition.handingOver(context, term, ledger.acceptance(name + ".handover"))));
        if (!extensions.sparse() && extensions.indices() == 1) {
            moves.add(new SlopeExchange(context, term, last, ledger.acceptance("additive.slope")));
        }
        return moves;
    }

    /** The moves of the intercepts, their sds and the levels of these leading terms. Ask for it after {@link #ofIndex}. */
    public List<Move> ofIntercepts(List<ChainTerm> leading) {
        List<GroupDesign> groupings = context.design().groups();
        List<Move> moves = new ArrayList<>();
        for (int k = 0; k < groupings.size(); k++) {
            Absorption each = absorptions.get(k);
            for (ChainTerm term : leading) {
                int curves = each.equals(absorbing.get(term.position()))
                        ? 0
                        : term.design().curves();
                for (int curve = 0; curve < curves; curve++) {
                    LevelUpdate.ifConfounded(
                                    context, term, curve, each, surrogate, ledger, name(k, term.nameOf("level")))
                            .ifPresent(level -> moves.add(absorbed(each, level)));
                }
            }
            moves.add(new InterceptUpdate(context, k, ledger));
            if (!groupings.get(k).isEffect()) {
                moves.add(new GroupSdUpdate(context, k, k + 1, surrogate, ledger));
            }
        }
        int firstEffect = context.design().scaling().groups().size();
        if (firstEffect < groupings.size()) {
            moves.add(new GroupSdUpdate(context, firstEffect, groupings.size(), surrogate, ledger));
        }
        for (int inner = 0; inner < groupings.size(); inner++) {
            for (int outer = 0; outer < groupings.size(); outer++) {
                int[] parents =
                        groupings.get(inner).parentsIn(groupings.get(outer)).orElse(null);
                if (parents != null) {
                    moves.add(new NestedExchange(context, inner, outer, parents, ledger));
                }
            }
        }
        return moves;
    }

    /** A move during which one grouping's intercepts give up what the other terms gain. */
    private Move absorbed(Absorption intercepts, Move move) {
        Likelihood likelihood = context.likelihood();
        return point -> {
            likelihood.absorbInto(intercepts, point);
            move.run(point);
            likelihood.stopAbsorbing(point);
        };
    }

    /** The name under which one of a grouping's moves is reported. */
    static String name(int grouping, String move) {
        return "group" + (grouping + 1) + "." + move;
    }
}

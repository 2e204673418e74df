package dev.bindex.internal.host;

import dev.bindex.Model;
import dev.bindex.Resumption;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.table.Columns;
import java.util.List;
import java.util.stream.Stream;

/** The hosts' arguments, each named as its flag is. A new setting needs one line here. */
final class Setters {
    static final List<Setter<Columns>> COLUMNS = List.of(
            Setter.of("index", Argument::texts, Columns::index),
            Setter.of("main", Argument::texts, Columns::main),
            Setter.of("family", argument -> argument.choice(Family.values()), Columns::family),
            Setter.of("status", Argument::text, Columns::status),
            Setter.of("levels", Argument::texts, Columns::levels),
            Setter.of("exposure", Argument::text, Columns::exposure),
            Setter.of("group", Argument::texts, Columns::group),
            Setter.of("treated", Argument::texts, Columns::treated),
            Setter.of("control", Argument::texts, Columns::control),
            Setter.of("arms", Argument::texts, Columns::arms),
            Setter.of("event", Argument::texts, (Columns columns, String[] levels) -> columns.event(levels)),
            Setter.of("competing", Argument::texts, Columns::competing),
            Setter.of("censored", Argument::texts, Columns::censored),
            Setter.of("entry", Argument::text, Columns::entry),
            Setter.of("effect_by", Argument::text, Columns::effectBy),
            Setter.of("strata", Argument::texts, Columns::strata),
            new Setter<>("propensity", Setters::propensity),
            Setter.of("categorical", Argument::texts, Columns::categorical),
            Setter.of("numeric", Argument::texts, Columns::numeric),
            Setter.of("keep_incomplete", Argument::isOn, Columns::keepIncomplete),
            Setter.byColumn("reference", Columns::reference),
            Setter.byColumn("label", Columns::label));

    /** What a fit and a cross-validation share. */
    static final List<Setter<Model>> MODEL = List.of(
            Setter.of("method", argument -> argument.choice(Method.values()), Model::method),
            Setter.of("basis", Argument::count, Model::basis),
            Setter.of("flexible", Argument::isOn, Model::flexible),
            Setter.of("indices", Argument::count, Model::indices),
            Setter.of("prognostic_indices", Argument::count, Model::prognosticIndices),
            Setter.of("additive", argument -> argument.choice(Additive.values()), Model::additive),
            Setter.of("sparse", Argument::isOn, Model::sparse),
            Setter.of("variance_by_arm", Argument::isOn, Model::varianceByArm),
            new Setter<>("normal_scores", (model, argument) -> model.normalScores(List.of(argument.texts()))),
            Setter.of("higher_is_better", Argument::isOn, Model::higherIsBetter),
            Setter.of("threshold", Argument::number, Model::threshold),
            Setter.of("horizon", Argument::number, Model::horizon),
            Setter.of("chains", Argument::count, Model::chains),
            Setter.of("warmup", Argument::count, Model::warmup),
            Setter.of("draws", Argument::whole, Model::draws),
            Setter.of("thin", Argument::count, Model::thin),
            Setter.of("seed", Argument::whole, Model::seed),
            Setter.of("threads", Argument::count, Model::threads),
            Setter.of("proposal_concentration", Argument::number, Model::proposalConcentration));

    static final List<Setter<Model>> RUN = List.of(
            Setter.of("until_ess", Argument::number, Model::untilEss),
            Setter.of("max_draws", Argument::whole, Model::maxDraws),
            Setter.of("first_chain", Setters::firstChain, Model::firstChain),
            Setter.of("checkpoint_seconds", Argument::number, Model::checkpointSeconds),
            Setter.of("force", Argument::isOn, Model::replace));

    static final List<Setter<Resumption>> RESUME = List.of(
            Setter.of("draws", Argument::whole, Resumption::draws),
            Setter.of("threads", Argument::count, Resumption::threads),
            Setter.of("until_ess", Argument::number, Resumption::untilEss),
            Setter.of("max_draws", Argument::whole, Resumption::maxDraws),
            Setter.of("checkpoint_seconds", Argument::number, Resumption::checkpointSeconds),
            Setter.of("ignore_changed_data", Argument::isOn, Resumption::ignoreChangedData));

    static final List<String> OF_VALIDATE = ofTrial(Stream.of("folds"));
    static final List<String> OF_FIT = ofTrial(Stream.concat(names(RUN), Stream.of("out")));
    static final List<String> OF_RESUME = names(RESUME).toList();

    private Setters() {}

    private static List<String> ofTrial(Stream<String> own) {
        return Stream.of(HostEncoder.NAMES.stream(), names(COLUMNS), names(MODEL), PriorArguments.NAMES.stream(), own)
                .flatMap(names -> names)
                .toList();
    }

    private static <T> Stream<String> names(List<Setter<T>> setters) {
        return setters.stream().map(Setter::name);
    }

    private static Columns propensity(Columns columns, Argument argument) {
        return argument.isText() ? columns.propensity(argument.text()) : columns.propensity(argument.number());
    }

    /** Users count chains from 1, as on the command line. */
    private static int firstChain(Argument argument) {
        if (argument.count() < 1) {
            throw argument.refusal("a number from 1");
        }
        return argument.count() - 1;
    }
}

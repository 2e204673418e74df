package dev.bindex.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.bindex.internal.cli.StudyCommand.CurveShape;
import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.Doses;
import dev.bindex.internal.study.NamedDesign;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.internal.study.TrialLayout;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.table.Table;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Write a trial simulated from the authors' design or another, as CSV: y, a, x1, x2, ...")
final class SimulateCommand extends Subcommand {
    /** Past this a trial's counts are too large to mean anything. */
    private static final double LARGEST_SETTING = 5;

    private static final int USUAL_COVARIATES = 5;

    @Option(names = "--n", paramLabel = "N", description = "Patients. Default: ${DEFAULT-VALUE}.")
    int patients = 1000;

    @Option(names = "--p", paramLabel = "P", description = "Covariates. Default: 5, or the design's own number.")
    @Nullable
    Integer covariates;

    @Option(
            names = "--design",
            paramLabel = "NAME",
            description = "A design in place of the authors': " + StudyCommand.DESIGNS + ".")
    @Nullable
    String design;

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description =
                    Help.FAMILIES + ". Default: binomial, or gaussian with --design. Survival adds the column status.")
    @Nullable
    Family family;

    @Mixin
    FollowUpOptions followUp = new FollowUpOptions();

    @Option(names = "--g", paramLabel = "SHAPE", description = "The contrast: linear or nonlinear (the default).")
    @Nullable
    CurveShape contrast;

    @Option(names = "--m", paramLabel = "SHAPE", description = "The main effect: linear (the default) or nonlinear.")
    @Nullable
    CurveShape main;

    @Option(
            names = "--strength",
            paramLabel = "K",
            description = "Multiply the contrast by K; 0 makes it constant. Default: 1.")
    double strength = 1;

    @Option(names = "--shift", paramLabel = "D", description = "Then add D to the contrast. Default: 0.")
    double shift;

    @Option(
            names = "--arms",
            paramLabel = "K",
            description = "Arms 0 to K - 1, as even steps from none of the contrast to all of it. Default: 2.")
    int arms = 2;

    @Option(names = "--truth", description = "Add each patient's true contrast, as true_delta.")
    boolean truth;

    @Option(names = "--seed", paramLabel = "S", description = "The random seed. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Mixin
    OutputOption output = new OutputOption();

    @Mixin
    LayoutOptions layoutOptions = new LayoutOptions();

    @Override
    void run(Console console) throws IOException {
        if (!(Math.abs(strength) <= LARGEST_SETTING && Math.abs(shift) <= LARGEST_SETTING)) {
            String limit = Numbers.fixed(LARGEST_SETTING, 0);
            throw new BadInputException("--strength and --shift must be from -" + limit + " to " + limit + ".");
        }
        Family chosen =
                requireNonNullElse(family, design == null ? Scenario.AUTHORS_FAMILY : DesignScenario.USUAL_FAMILY);
        TrialLayout layout = layoutOptions.layout(chosen);
        SimulatedTrial trial = design == null ? authorsTrial(chosen) : trialOf(NamedDesign.named(design), chosen);
        Table table = layout.any()
                ? layout.arrange(trial, chosen, followUp.plan(chosen), seed, truth)
                : truth ? trial.tableWithTruth() : trial.table();
        output.write(console, List.of(), stream -> TableCsv.write(table, stream));
    }

    private SimulatedTrial authorsTrial(Family chosen) {
        return new Scenario(
                        patients,
                        requireNonNullElse(covariates, USUAL_COVARIATES),
                        contrast != CurveShape.LINEAR,
                        main == CurveShape.NONLINEAR)
                .simulate(chosen, followUp.plan(chosen), new Doses(arms), seed, strength, shift);
    }

    private SimulatedTrial trialOf(NamedDesign named, Family chosen) {
        StudyCommand.refuseShapes(contrast != null || main != null);

        return new DesignScenario(named, patients, requireNonNullElse(covariates, named.covariates()))
                .simulate(chosen, followUp.plan(chosen), new Doses(arms), seed, strength, shift);
    }
}

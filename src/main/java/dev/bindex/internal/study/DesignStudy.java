package dev.bindex.internal.study;

import dev.bindex.Model;
import dev.bindex.internal.parallel.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A simulation study of named designs. As in {@link Study}, a replicate's trial depends only on the model's seed, the
 * scenario and the replicate's number, so that models can be compared on the same trials.
 *
 * @param model how each replicate is fitted; its family is the outcome's
 * @param testPatients how many new patients each fit is judged on
 */
public record DesignStudy(Model model, int testPatients, FollowUpPlan followUp) implements Serializable {
    public static final int REPLICATES = 40;
    public static final int TEST_PATIENTS = 1000;

    public DesignStudy {
        Study.checkTestPatients(testPatients);
    }

    public DesignStudy(Model model, int testPatients) {
        this(model, testPatients, FollowUpPlan.USUAL);
    }

    /** One scenario's means over its replicates; {@code converged} is a share. */
    public record Means(Measured rmse, Measured coverage, Measured correct, Measured converged, Measured seconds) {
        public static Means of(List<Accuracy> replicates) {
            return new Means(
                    Measured.of(replicates, Accuracy::rmse),
                    Measured.of(replicates, Accuracy::coverage),
                    Measured.of(replicates, Accuracy::correct),
                    Measured.of(replicates, replicate -> replicate.converged() ? 1 : 0),
                    Measured.of(replicates, Accuracy::seconds));
        }
    }

    /** The trial that a replicate, counted from 0, is fitted to. */
    public SimulatedTrial trial(DesignScenario scenario, int replicate) {
        return scenario.simulate(model.family(), followUp, Streams.seed(seed(scenario, replicate), 2), 1, 0);
    }

    /** The new patients that a replicate is judged on. */
    public SimulatedTrial test(DesignScenario scenario, int replicate) {
        return scenario.withPatients(testPatients).simulate(model.family(), Streams.seed(seed(scenario, replicate), 1));
    }

    /** Runs one replicate on the calling thread. */
    public Accuracy replicate(DesignScenario scenario, int replicate) {
        SimulatedTrial test = test(scenario, replicate);
        Model seeded = model.seed(seed(scenario, replicate)).threads(1);
        return Accuracy.of(seeded.fit(trial(scenario, replicate).trial()), test);
    }

    /** As {@link Study#run}. */
    public List<Means> run(List<DesignScenario> scenarios, int replicates, Workers workers, IntConsumer progress) {
        return Study.runEach(scenarios, replicates, this::replicate, workers, progress).stream()
                .map(Means::of)
                .toList();
    }

    private long seed(DesignScenario scenario, int replicate) {
        // Negative, so that no stream is one of the authors' scenarios'.
        long design = -1L - List.of(NamedDesign.values()).indexOf(scenario.design());
        return Streams.seed(model.seed(), scenario.patients(), scenario.covariates(), design, replicate);
    }
}

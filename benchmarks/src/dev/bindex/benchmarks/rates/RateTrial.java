package dev.bindex.benchmarks.rates;

import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import java.util.List;

/** A trial of the authors' design with linear main effects. Its seed makes both the data and the chains. */
record RateTrial(Family family, int patients, int covariates, boolean nonlinear, int seed) {
    /** From the family, patients, covariates, n or l for the contrast, and seed. */
    static RateTrial of(List<String> fields) {
        if (!List.of("n", "l").contains(fields.get(3))) {
            throw new IllegalArgumentException("the contrast must be n or l");
        }
        return new RateTrial(
                Family.valueOf(fields.get(0)),
                Integer.parseInt(fields.get(1)),
                Integer.parseInt(fields.get(2)),
                fields.get(3).equals("n"),
                Integer.parseInt(fields.get(4)));
    }

    String toCsv() {
        return family.name() + "," + patients + "," + covariates + "," + (nonlinear ? "n" : "l") + "," + seed;
    }

    /** What the trials of several seeds share. */
    String design() {
        return family.name() + " " + patients + "x" + covariates + (nonlinear ? " nonlinear" : " linear");
    }

    PortableTrial simulate() {
        return new PortableTrial(
                family,
                new Scenario(patients, covariates, nonlinear, false)
                        .simulate(family, seed)
                        .trial());
    }
}

package dev.bindex.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The real trials in ../shared/data, with the plain regressions that its README gives. */
enum RealTrial {
    INDO("indo_rct.csv", "--outcome outcome --treatment rx --index age,risk,gender,sod,pep,recpanc", 602, -0.76, 0.26),
    ACTG(
            "actg175.txt",
            "--outcome cd420 --treatment treat --higher-is-better --index age,wtkg,karnof,cd40,cd80",
            2139,
            49.6,
            5.8),
    IST("ist.csv", "--outcome ID14 --treatment RXASP --index AGE,RSBP,RDELAY,SEX,RCONSC,RVISINF", 19435, -0.047, 0.053),
    EPILEPSY(
            "epilepsy.csv",
            "--outcome y --treatment trt --treated progabide --family poisson --index base,age",
            59,
            -0.27,
            0.10),
    INDO_SPARSE(INDO, "site,pneudil,brush,pbmal,amp,type"),
    IST_SPARSE(IST, "COUNTRY,STYPE");

    final Path file;
    final int patients;
    final double regression;
    final double standardError;
    private final String flags;

    RealTrial(String name, String flags, int patients, double regression, double standardError) {
        this.file = Path.of("..", "shared", "data", name);
        this.flags = flags;
        this.patients = patients;
        this.regression = regression;
        this.standardError = standardError;
    }

    RealTrial(RealTrial base, String moreMainEffects) {
        this(
                base.file.getFileName().toString(),
                base.flags + " --main " + base.flags.substring(base.flags.lastIndexOf(' ') + 1) + "," + moreMainEffects,
                base.patients,
                base.regression,
                base.standardError);
    }

    /** The command line that fits it. */
    Object[] fit(Path folder, String moreFlags) {
        List<Object> args = new ArrayList<>(List.of("fit", file, "--out", folder));
        args.addAll(List.of((flags + moreFlags).split(" ", -1)));
        return args.toArray();
    }
}

package dev.bindex.internal.cli;

/** Descriptions that several commands share. */
final class Help {
    static final String THREADS = "Threads to use, which never change the result. Default: one a core.";
    static final String FIT = "The folder of a fit.";
    static final String DATA = "Delimited text, .xlsx, SAS, Stata or SPSS, gzipped or not; - reads standard input.";
    static final String FAMILIES = "binomial, gaussian, poisson, survival, ordinal, negative-binomial or student";
    static final String FORCE = "Replace a fit that is already in the folder.";

    private Help() {}
}

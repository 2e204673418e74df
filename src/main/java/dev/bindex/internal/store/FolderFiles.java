package dev.bindex.internal.store;

import java.nio.file.Path;

/** The names in a fit's folder. Besides {@code fit.json} and the chains, each starts with {@code bindex.}. */
record FolderFiles(Path folder) {
    static final String STAGED_PREFIX = "bindex.tmp.";

    Path manifest() {
        return folder.resolve("fit.json");
    }

    Path chain(int chain) {
        return folder.resolve("chain-" + (chain + 1) + ".npy");
    }

    ChainFile chainFile(Manifest manifest, int chain) {
        return new ChainFile(chain(chain), manifest.layout().size());
    }

    /** Where a damaged chain file is put aside. */
    Path damagedChain(int chain) {
        return folder.resolve("bindex.damaged." + chain(chain).getFileName());
    }

    Path patients() {
        return folder.resolve("bindex.patients");
    }

    Path lines() {
        return folder.resolve("bindex.lines");
    }

    Path groups() {
        return folder.resolve("bindex.groups");
    }

    Path intercepts() {
        return folder.resolve("bindex.intercepts");
    }

    Path checkpoint() {
        return folder.resolve("bindex.checkpoint");
    }

    Path previousCheckpoint() {
        return folder.resolve("bindex.checkpoint.old");
    }

    Path lock() {
        return folder.resolve("bindex.lock");
    }

    /** Where a file is written before it takes its name. */
    Path staged(Path file) {
        return folder.resolve(STAGED_PREFIX + file.getFileName());
    }
}

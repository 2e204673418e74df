package dev.bindex.internal.store;

/** A fit that is being sampled, in memory or into a folder. Each chain's writer may be used from its own thread. */
public interface FitWriter {
    /** The fit as of each chain's last checkpoint. */
    StoredFit written();

    /** Records how long the chains are to be, and whether sampling has ended. No chain may be running. */
    void plan(RunLength length, Manifest.Status status);

    /** Opens the chain at this position in the manifest, to append to it. */
    ChainWriter open(int position);
}

package dev.bindex;

/** How far a run has come. Immutable and thread-safe. */
public final class Progress {
    private final long sweeps;
    private final long totalSweeps;
    private final boolean warmingUp;

    Progress(long sweeps, long totalSweeps, boolean warmingUp) {
        this.sweeps = sweeps;
        this.totalSweeps = totalSweeps;
        this.warmingUp = warmingUp;
    }

    /** {@return the sweeps done in all chains, counting warm-up and those before a resume} */
    public long sweeps() {
        return sweeps;
    }

    /** {@return the sweeps planned in all chains} It grows when a run goes on until an ESS. */
    public long totalSweeps() {
        return totalSweeps;
    }

    /** {@return whether no chain has left warm-up yet} */
    public boolean warmingUp() {
        return warmingUp;
    }

    @Override
    public String toString() {
        return sweeps + " of " + totalSweeps + " sweeps";
    }
}

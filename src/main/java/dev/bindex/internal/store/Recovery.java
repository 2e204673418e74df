package dev.bindex.internal.store;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * Locks a fit's folder and finds its last good state. Nothing in the folder changes until {@link #reopen}, so a resume
 * that is refused leaves it as it was.
 */
public final class Recovery implements AutoCloseable {
    private final FolderFiles files;
    private final FolderLock lock;
    private final List<String> repairs = new ArrayList<>();
    private final List<Checkpoint> checkpoints;
    private final List<ChainMark> marks = new ArrayList<>();
    private final List<CRC32C> checksums = new ArrayList<>();
    private final List<Integer> lostChains = new ArrayList<>();
    private final Manifest manifest;

    private Recovery(FolderFiles files, FolderLock lock) {
        this.files = files;
        this.lock = lock;
        this.checkpoints = Checkpoint.readAll(files, problem -> repairs.add(problem + " It is not used."));
        Manifest found = recoverManifest();
        found.chains().forEach(record -> recoverChain(found, record));
        recoverIntercepts(found);
        this.manifest = new Checkpoint(found, marks).manifest();
    }

    public static Recovery of(Path folder) {
        FolderFiles files = new FolderFiles(folder);
        FitFolder.requireFit(files);
        FolderLock lock = FolderLock.acquire(files);
        try {
            return new Recovery(files, lock);
        } catch (RuntimeException | Error e) {
            lock.close();
            throw e;
        }
    }

    /** The sound part of the fit. */
    public StoredFit fit() {
        return FitFolder.open(files, manifest, marks, TrialSource.inFolder(files, manifest));
    }

    /** What is damaged and what {@link #reopen} does about it, in sentences for the user. */
    public List<String> repairs() {
        return List.copyOf(repairs);
    }

    /** Brings the folder to its last good state, under this manifest, and opens it for more draws. */
    public FolderWriter reopen(Manifest next, Trial trial, long intervalNanos) {
        lostChains.forEach(chain -> Staging.rename(files.chain(chain), files.damagedChain(chain)));
        Checkpoint start = new Checkpoint(next, marks);
        start.commit(files);
        for (ChainRecord record : manifest.chains()) {
            files.chainFile(manifest, record.chain()).truncate(record.draws());
        }
        return new FolderWriter(files, lock, start, checksums, trial, intervalNanos);
    }

    @Override
    public void close() {
        lock.close();
    }

    private Manifest recoverManifest() {
        try {
            return FitFolder.readManifest(files);
        } catch (DamagedFileException e) {
            if (checkpoints.isEmpty()) {
                throw new BadInputException(
                        e.problem() + " There is no checkpoint to rebuild it from. Restore it from a copy.", e);
            }
            repairs.add(e.problem() + " It is rebuilt from the last checkpoint.");
            return checkpoints.get(0).manifest();
        }
    }

    private void recoverChain(Manifest fit, ChainRecord record) {
        ChainFile file = files.chainFile(fit, record.chain());
        try {
            CRC32C checksum = file.verify(record);
            file.verifyHeader(record.draws());
            keep(fit, record, checksum);
        } catch (DamagedFileException e) {
            repairs.add(e.problem() + " " + keepSoundDraws(fit, record, file));
        }
    }

    private void recoverIntercepts(Manifest fit) {
        try {
            Collections.copy(marks, InterceptsFile.addTo(marks, files, fit));
        } catch (DamagedFileException e) {
            repairs.add(e.problem() + " It is rebuilt from the chains' states.");
        }
    }

    private String keepSoundDraws(Manifest fit, ChainRecord record, ChainFile file) {
        for (ChainMark mark : Checkpoint.marksUpTo(checkpoints, fit, record)) {
            Optional<CRC32C> checksum = checksumIfSound(file, mark.record());
            if (mark.record().draws() > 0 && checksum.isPresent()) {
                keep(fit, mark.record(), checksum.get());
                return "Its first " + mark.record().draws() + " draws are sound, and the chain goes on from them.";
            }
        }
        keep(fit, record.emptied(), new CRC32C());
        if (Files.notExists(file.path())) {
            return "The chain runs again from its start.";
        }
        lostChains.add(record.chain());
        return "It is put aside as " + files.damagedChain(record.chain()).getFileName()
                + ", and the chain runs again from its start.";
    }

    private static Optional<CRC32C> checksumIfSound(ChainFile file, ChainRecord record) {
        try {
            return Optional.of(file.verify(record));
        } catch (DamagedFileException e) {
            return Optional.empty();
        }
    }

    private void keep(Manifest fit, ChainRecord record, CRC32C checksum) {
        marks.add(Checkpoint.markOf(checkpoints, fit, record));
        checksums.add(checksum);
    }
}

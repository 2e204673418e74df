package dev.bindex.internal.store;

import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads a fit's folder, which needs no lock and may happen while the fit runs; and saves a fit as one. */
public final class FitFolder {
    private FitFolder() {}

    /** Verifies the manifest and every chain against their checksums. The draws stay on disk. */
    public static StoredFit read(Path folder) {
        FolderFiles files = new FolderFiles(folder);
        requireFit(files);
        try {
            // Checkpoints come first, so that those of a running fit are not ahead of its manifest.
            List<Checkpoint> checkpoints = Checkpoint.readAll(files, onlyResumeNeedsThem -> {});
            Manifest manifest = readManifest(files);
            List<ChainMark> marks = new ArrayList<>();
            for (ChainRecord record : manifest.chains()) {
                ChainFile file = files.chainFile(manifest, record.chain());
                file.verify(record);
                file.verifyHeader(record.draws());
                marks.add(Checkpoint.markOf(checkpoints, manifest, record));
            }
            return open(
                    files,
                    manifest,
                    InterceptsFile.addTo(marks, files, manifest),
                    TrialSource.inFolder(files, manifest));
        } catch (DamagedFileException e) {
            throw new BadInputException(
                    e.problem() + " Restore it from a copy, or let " + Setting.RESUME.to(folder) + " rebuild it.", e);
        }
    }

    public static void save(StoredFit fit, Path folder, boolean replace, Consumer<String> notices) {
        try (FolderLock lock = FolderInstaller.install(fit, new FolderFiles(folder), replace)) {
            lock.warning().ifPresent(notices);
        }
    }

    static StoredFit open(FolderFiles files, Manifest manifest, List<ChainMark> marks, TrialSource trial) {
        List<StoredChain> chains = new ArrayList<>();
        for (ChainMark mark : marks) {
            ChainFile file = files.chainFile(manifest, mark.record().chain());
            chains.add(
                    new StoredChain(mark, file.width(), file.open(mark.record().draws())));
        }
        return new StoredFit(manifest, chains, trial);
    }

    static boolean holdsFit(FolderFiles files) {
        return Files.exists(files.manifest()) || Files.exists(files.checkpoint());
    }

    static void requireFit(FolderFiles files) {
        if (!Files.isDirectory(files.folder())) {
            throw new BadInputException(
                    files.folder() + (Files.exists(files.folder()) ? " is a file" : " does not exist")
                            + ". Give the folder that a fit was written to.");
        }
        if (Files.notExists(files.manifest()) && !holdsFit(files)) {
            throw new BadInputException(
                    files.folder()
                            + " holds no fit: it has no fit.json. A fit that was stopped before it began to sample has to be started again.");
        }
    }

    static Manifest readManifest(FolderFiles files) {
        if (Files.notExists(files.manifest())) {
            throw new DamagedFileException(files.manifest() + " is missing.");
        }
        return ManifestJson.read(JsonFile.read(files.manifest()));
    }
}

package dev.bindex.internal.store;

import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.SourceRows;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/** Puts a fit into a folder. An old fit there is removed only once the new one is on disk, and nothing else ever is. */
final class FolderInstaller {
    private FolderInstaller() {}

    /** Returns the folder's lock, still held. */
    static FolderLock install(StoredFit fit, FolderFiles files, boolean replace) {
        if (Files.notExists(files.lock())) {
            // A refusal should not leave even a lock file behind.
            replacedFiles(fit, files, replace);
        }
        createFolder(files.folder());
        FolderLock lock = FolderLock.acquire(files);
        try (Staging staging = new Staging(files)) {
            List<Path> replaced = replacedFiles(fit, files, replace);
            Optional<Trial> trial = fit.trial();
            trial.ifPresent(rows -> staging.writeOwnerOnly(files.patients(), out -> TrialFile.write(rows, out)));
            Optional<SourceRows> source = trial.flatMap(Trial::source);
            source.ifPresent(
                    rows -> staging.writeOwnerOnly(files.lines(), out -> LinesFile.write(rows, fit.manifest(), out)));
            List<ChainMark> marks = fit.storedChains().stream()
                    .map(chain -> stageChain(chain, files, staging))
                    .toList();
            new Checkpoint(fit.manifest(), marks).stage(files, staging);

            boolean hasIntercepts = InterceptsFile.stage(fit.manifest(), marks, files, staging);
            List<List<String>> labels = fit.groupLabels();
            if (!labels.isEmpty()) {
                staging.writeOwnerOnly(files.groups(), out -> GroupsFile.write(labels, fit.manifest(), out));
            }
            replaced.forEach(Staging::delete);
            if (trial.isPresent()) {
                staging.install(files.patients());
            }
            if (source.isPresent()) {
                staging.install(files.lines());
            }
            if (!labels.isEmpty()) {
                staging.install(files.groups());
            }
            if (hasIntercepts) {
                staging.install(files.intercepts());
            }
            staging.install(files.manifest());
            marks.forEach(mark -> staging.install(files.chain(mark.record().chain())));
            staging.install(files.checkpoint());
        } catch (RuntimeException | Error e) {
            lock.close();
            throw e;
        }
        return lock;
    }

    private static void createFolder(Path folder) {
        if (Files.isDirectory(folder)) {
            return;
        }
        if (Files.exists(folder)) {
            throw new BadInputException(folder + " is a file. A fit needs a folder.");
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw Faults.cannotWrite(folder, e);
        }
    }

    private static ChainMark stageChain(StoredChain chain, FolderFiles files, Staging staging) {
        Path path = files.chain(chain.number());
        ChainFile staged = new ChainFile(files.staged(path), chain.width());
        staging.write(path, out -> out.write(staged.header(0)));
        if (chain.length() == 0) {
            return chain.mark();
        }
        try (ChainAppender appender = new ChainAppender(staged, 0, new CRC32C())) {
            chain.forEachDraw(appender::append);
            long checksum = appender.flush();
            staged.publish(chain.length());
            return chain.mark().withChecksum(checksum);
        }
    }

    /** The old fit's files, having checked that it may go and that nobody else's file is in the new one's way. */
    private static List<Path> replacedFiles(StoredFit fit, FolderFiles files, boolean replace) {
        List<Path> replaced = new ArrayList<>(List.of(
                files.previousCheckpoint(),
                files.checkpoint(),
                files.patients(),
                files.lines(),
                files.groups(),
                files.intercepts()));
        if (FitFolder.holdsFit(files)) {
            Manifest old = oldManifest(files);
            if (!replace) {
                String resume = old.status() == Manifest.Status.PARTIAL
                        ? " It is unfinished: " + Setting.RESUME.to(files.folder()) + " continues it."
                        : "";
                throw new BadInputException(files.folder() + " already holds a fit. Choose another folder, or replace"
                        + " the fit with " + Setting.FORCE + "." + resume);
            }
            for (ChainRecord chain : old.chains()) {
                replaced.addAll(List.of(files.chain(chain.chain()), files.damagedChain(chain.chain())));
            }
        }
        for (StoredChain chain : fit.storedChains()) {
            Path path = files.chain(chain.number());
            if (Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !replaced.contains(path)) {
                throw inTheWay(path);
            }
        }
        return replaced;
    }

    private static Manifest oldManifest(FolderFiles files) {
        try {
            return FitFolder.readManifest(files);
        } catch (DamagedFileException e) {
            return Checkpoint.readAll(files, alsoDamaged -> {}).stream()
                    .findFirst()
                    .orElseThrow(() -> inTheWay(files.manifest()))
                    .manifest();
        }
    }

    private static BadInputException inTheWay(Path path) {
        return new BadInputException(path + " is in the way. It is not part of a fit that bindex can read, so it is"
                + " never replaced. Move it, or choose another folder.");
    }
}

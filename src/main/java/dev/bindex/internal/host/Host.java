package dev.bindex.internal.host;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Resumption;
import dev.bindex.internal.study.Validation;
import dev.bindex.internal.text.FileFaults;
import dev.bindex.internal.wording.fit.ValidationOutput;
import dev.bindex.model.BadInputException;
import dev.bindex.model.NumericalException;
import dev.bindex.table.EncodedTrial;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where R and Python enter. Arguments come as a JSON object, and paths are absolute. Immutable and thread-safe. */
public final class Host {
    private final HostWording wording;

    /** For a host that puts this before each function's name, as R does {@code bindex_}. */
    public Host(String functionPrefix) {
        wording = new HostWording(functionPrefix);
    }

    public String kernels() {
        return Bindex.backend().kernels();
    }

    /** Starts a fit. {@code progress} is console, log or quiet. */
    public Job fit(HostTable data, String json, @Nullable HostFit earlier, String progress) {
        Arguments arguments = new Arguments(json, Setters.OF_FIT);
        if (arguments.has("max_draws") && !arguments.has("until_ess")) {
            throw new BadInputException("`max_draws` limits `until_ess`. For a fixed length, use `draws`.");
        }
        Path folder = arguments.get("out").map(out -> Path.of(out.text())).orElse(null);
        return start("Sweeps", progress, job -> {
            Prepared prepared = Prepared.of(data, arguments, earlier, job);
            Model model = arguments.applyTo(prepared.model(), Setters.RUN).progress(job.listener());
            if (folder == null) {
                return finished(model.fit(prepared.trial()), null);
            }
            job.writesTo(folder);
            return finished(model.fit(prepared.trial(), folder), folder);
        });
    }

    public Job resume(String path, String json, String progress) {
        Path folder = Path.of(path);
        Resumption resumption = new Arguments(json, Setters.OF_RESUME).applyTo(Bindex.resume(folder), Setters.RESUME);
        return start("Sweeps", progress, job -> {
            job.writesTo(folder);
            return finished(resumption.progress(job.listener()).run(), folder);
        });
    }

    /** Starts a cross-validation, whose result is its JSON and its text. */
    public Job validate(HostTable data, String json, @Nullable HostFit earlier, String progress) {
        Arguments arguments = new Arguments(json, Setters.OF_VALIDATE);
        int folds = arguments.get("folds").map(Argument::count).orElse(Validation.DEFAULT_FOLDS);
        return start("Folds", progress, job -> {
            Prepared prepared = Prepared.of(data, arguments, earlier, job);
            Validation result = Validation.run(
                    prepared.model(),
                    prepared.trial().trial(),
                    folds,
                    predictor -> arguments
                            .get("threads")
                            .map(threads -> predictor.threads(threads.count()))
                            .orElse(predictor),
                    done -> job.progress().update(done, folds, ""));
            ValidationOutput output = new ValidationOutput(result, prepared.trial(), prepared.model(), folds);
            StringWriter figures = new StringWriter();
            StringWriter text = new StringWriter();
            output.printJson(new PrintWriter(figures));
            output.printText(new PrintWriter(text));
            return new String[] {figures.toString(), wording.apply(text.toString())};
        });
    }

    public HostFit open(String path) {
        return new HostFit(Fit.open(Path.of(path)), Path.of(path), wording);
    }

    public HostFit wrap(Fit fit) {
        return new HostFit(fit, null, wording);
    }

    public HostFit merge(Fit[] fits) {
        return wrap(Fit.merge(List.of(fits)));
    }

    /** The fit that gave {@link HostFit#toBytes}, in this release or an earlier one. */
    public HostFit fromBytes(byte[] bytes) throws IOException {
        FitBytes.Restored restored = FitBytes.read(bytes);
        return new HostFit(restored.fit(), restored.folder(), wording);
    }

    /** An error's kind, which is input, numerical, file, memory or other; and then its message in the host's words. */
    public String[] explain(Throwable error) {
        // Worker threads and Java's reflection wrap what they throw.
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            String message = wording.apply(String.valueOf(cause.getMessage()));
            if (cause instanceof IllegalArgumentException) {
                return new String[] {"input", message};
            }
            if (cause instanceof NumericalException) {
                return new String[] {"numerical", message};
            }
            if (cause instanceof FileSystemException fault) {
                return new String[] {"file", "Cannot use " + fault.getFile() + ": " + FileFaults.reason(fault) + "."};
            }
            if (cause instanceof IOException || cause instanceof UncheckedIOException) {
                return new String[] {"file", message};
            }
            if (cause instanceof OutOfMemoryError) {
                return new String[] {"memory", outOfMemory()};
            }
        }
        return new String[] {"other", error.toString()};
    }

    private String outOfMemory() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "Java ran out of memory at its limit of about " + megabytes
                + " MB. Stream the draws to a folder with `out`, or begin a new" + " session with `"
                + wording.function("start") + "(\"-Xmx" + (megabytes / 512 + 1) + "g\")`.";
    }

    private Job start(String label, String progress, Job.Work work) {
        ProgressText.Style style = ProgressText.Style.valueOf(progress.toUpperCase(Locale.ROOT));
        return Job.start(new ProgressText(label, style, System::nanoTime), wording, work);
    }

    /** The summary takes a while, so it is made while the host can still be interrupted. */
    private HostFit finished(Fit fit, @Nullable Path folder) {
        fit.summary();
        return new HostFit(fit, folder, wording);
    }

    private record Prepared(EncodedTrial trial, Model model) {
        static Prepared of(HostTable data, Arguments arguments, @Nullable HostFit priorFrom, Job job) {
            Fit earlier = priorFrom == null ? null : priorFrom.fit();
            EncodedTrial trial = new HostEncoder(data, arguments, job::note).encode(earlier);
            Model model = arguments.applyTo(Bindex.model(trial.family()), Setters.MODEL);
            return new Prepared(trial, model.prior(PriorArguments.prior(arguments, trial, model, earlier, job::note)));
        }
    }
}

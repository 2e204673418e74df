package dev.bindex.internal.host;

import dev.bindex.ArmEffect;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.report.ReportFile;
import dev.bindex.internal.store.FitFolder;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.Variation;
import dev.bindex.internal.wording.fit.SummaryText;
import dev.bindex.model.BadInputException;
import dev.bindex.table.EncodedRows;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fit, with its results in the arrays and texts that pass cheaply to a host. Immutable and thread-safe. */
public final class HostFit {
    private final Fit fit;
    private final @Nullable Path folder;
    private final byte[] manifest;
    private final HostWording wording;

    HostFit(Fit fit, @Nullable Path folder, HostWording wording) {
        this.fit = fit;
        this.folder = folder;
        this.manifest = folder == null ? new byte[0] : FitBytes.manifestOf(folder);
        this.wording = wording;
    }

    public Fit fit() {
        return fit;
    }

    public String[] parameterNames() {
        return fit.parameterNames().toArray(String[]::new);
    }

    public String summaryJson() {
        return fit.summary().toJson(wording);
    }

    public String[] warnings() {
        return fit.summary().warnings().stream().map(wording).toArray(String[]::new);
    }

    /** A few lines, with the choices on which every recommendation turns. */
    public String brief() {
        if (Arrays.stream(fit.chains()).allMatch(chain -> fit.drawCount(chain) == 0)) {
            return wording.apply("bindex fit with no draws yet. Wait for it, or go on with " + Setting.RESUME + ".");
        }
        Summary summary = fit.summary();
        List<ArmEffect> effects = summary.effects();
        List<String> lines = new ArrayList<>();
        lines.add("bindex fit of " + summary.patients() + " patients: "
                + effects.stream().map(ArmEffect::arm).collect(Collectors.joining(", ")) + " against "
                + summary.control()
                + fit.encoding().event().map(event -> "; the event is " + event).orElse(""));
        for (ArmEffect each : effects) {
            Estimate effect = each.averageEffect();
            lines.add("Average effect " + (effects.size() == 1 ? "" : "of " + each.arm() + " ") + rounded(effect.mean())
                    + " (95% interval " + rounded(effect.lower()) + " to " + rounded(effect.upper()) + ")");
        }
        lines.addAll(SummaryText.choices(fit.encoding(), fit.model()));
        lines.add("Effect   " + contrast());
        lines.add(Variation.verdict(summary.effectVaries()));
        lines.addAll(summary.warnings());
        return wording.apply(String.join("\n", lines));
    }

    /** What the command line prints as the summary, and then the warnings. */
    public String summaryText() {
        return wording.apply(SummaryText.of(fit, note -> ""))
                + Stream.of(warnings())
                        .map(warning -> "\n" + Text.wrap("Warning: " + warning) + "\n")
                        .collect(Collectors.joining());
    }

    public PredictionColumns predict(HostTable patients) {
        return new PredictionColumns(fit.predictor().predict(patients.build()), wording);
    }

    /** The number of draws that each chain gives. An unfinished fit is cut to its shortest chain. */
    public int drawsPerChain() {
        long least = Arrays.stream(fit.chains()).mapToLong(fit::drawCount).min().orElse(0);
        return (int) Math.min(least, Integer.MAX_VALUE);
    }

    /** Chains by draws by parameters, the last varying fastest. */
    public double[] draws() {
        return collect(fit.parameterNames().size(), draw -> draw);
    }

    /** The arms after the control. */
    public String[] comparedArms() {
        return fit.encoding().arms().stream().skip(1).toArray(String[]::new);
    }

    /** Chains by draws by {@link #comparedArms} by patients, the last varying fastest. A row that cannot be scored is NaN. */
    public double[] contrasts(HostTable patients) throws IOException {
        EncodedRows rows = fit.encoding().encode(patients.build());
        Manifest saved = inFolder(path -> FitFolder.read(path).manifest());
        Contrasts contrasts = new Contrasts(saved.scaling(), saved.layout(), rows.indexAndGaps());
        double[] values = new double[contrasts.size()];
        return collect(values.length, draw -> {
            contrasts.evaluate(draw, values);
            return values;
        });
    }

    /** What to draw for these patients, or for the trial's own if they are null. */
    public String plotJson(@Nullable HostTable patients) {
        return EffectPlot.of(fit, patients == null ? null : patients.build(), contrast())
                .toString();
    }

    public void save(String path, boolean force) {
        fit.save(Path.of(path), force);
    }

    public void writeReport(String file) throws IOException {
        inFolder(path -> {
            ReportFile.write(path, Path.of(file));
            return file;
        });
    }

    public byte[] toBytes() throws IOException {
        return folder != null && FitBytes.drawBytes(fit) > FitBytes.MOST_COPIED
                ? FitBytes.referenceTo(folder, manifest)
                : FitBytes.copyOf(fit);
    }

    private String contrast() {
        return Families.of(fit.model().family()).words().contrast();
    }

    private double[] collect(int width, UnaryOperator<double[]> values) {
        int[] chains = fit.chains();
        int kept = drawsPerChain();
        if (kept == 0) {
            throw new BadInputException("A chain has no draws yet. Wait for it, or go on with " + Setting.RESUME + ".");
        }
        if ((double) chains.length * kept * width > Integer.MAX_VALUE - 8) {
            throw new BadInputException("These draws do not fit in one array. Read the folder's chain files in parts.");
        }
        double[] all = new double[chains.length * kept * width];
        fit.forEachDraw((chain, draw, sampled) -> {
            if (draw < kept) {
                int position = Arrays.binarySearch(chains, chain) * kept + (int) draw;
                System.arraycopy(values.apply(sampled), 0, all, position * width, width);
            }
        });
        return all;
    }

    private interface FolderUse<T> {
        T apply(Path folder) throws IOException;
    }

    /** Uses the fit's own folder if that still holds this very fit, and else a passing copy. */
    private <T> T inFolder(FolderUse<T> use) throws IOException {
        if (folder != null && Arrays.equals(manifest, FitBytes.manifestOf(folder))) {
            return use.apply(folder);
        }
        try (ScratchFolder scratch = ScratchFolder.holding(fit)) {
            return use.apply(scratch.path());
        }
    }

    private static String rounded(double value) {
        return new BigDecimal(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}

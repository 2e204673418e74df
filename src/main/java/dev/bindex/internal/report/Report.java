package dev.bindex.internal.report;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.samskivert.mustache.Mustache;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import dev.bindex.internal.store.FitFolder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes a fit as one self-contained HTML page, which holds no patient's row. */
public final class Report {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final List<String> SCRIPTS = List.of(
            "page.js",
            "forest-figure.js",
            "modifier-figure.js",
            "effect-figure.js",
            "arm-figure.js",
            "chain-figure.js",
            "arm-calculator.js",
            "calculator.js");

    private Report() {}

    public static void write(Path folder, OutputStream out) throws IOException {
        write(folder, "", out);
    }

    /** The same, with a notice above the finding. */
    public static void write(Path folder, String notice, OutputStream out) throws IOException {
        Analysis analysis = Analysis.of(FitFolder.read(folder));
        Wording wording = analysis.wording();
        Map<String, Object> text = new LinkedHashMap<>();
        Map<String, Object> data = new LinkedHashMap<>();

        boolean oneIndex = analysis.layout().extensions().hasOneIndex();
        List<Modifiers> modifiers = analysis.sample().comparisons().stream()
                .flatMap(each -> Stream.ofNullable(Modifiers.ofFit(
                        each, analysis.model().scaling(), analysis.manifest().encoding(), analysis.trial())))
                .toList();
        List<PatientScores> patients = PatientScores.of(analysis);
        List<ComparisonPart> parts = analysis.comparisons().stream()
                .map(each -> ComparisonPart.of(each, patients, modifiers))
                .toList();
        text.put("comparisons", parts);
        text.put("arms", false);
        if (!patients.isEmpty() && !analysis.findings().arms().isEmpty()) {
            ArmFigure figure = ArmFigure.of(analysis, patients.get(0));
            text.put("arms", ArmSection.of(analysis, patients.get(0).trial(), figure));
            data.put("byArm", figure);
        }
        text.put("byGroup", GroupEffectTable.of(analysis).stream().toList());
        text.put("horizon", ArmSection.horizon(wording));
        text.put(
                "termCount",
                List.of("Two", "Three", "Four")
                        .get((oneIndex ? 1 : 0) + (wording.family().hasBaseline() ? 1 : 0)));
        text.put("ordinal", !wording.family().levels().isEmpty());
        Coefficients coefficients = Coefficients.of(analysis);
        Calculator calculator = Calculator.of(analysis);
        text.put("notice", notice);
        text.put("terms", wording);
        text.put("finding", Finding.of(analysis, patients, modifiers));
        text.put("oneIndex", oneIndex);
        text.put("extended", analysis.layout().extensions().any() || GroupWords.any(analysis));
        text.put("hasModifiers", !modifiers.isEmpty());
        text.put("coefficients", coefficients);
        text.put("groups", patients.isEmpty() ? false : GroupTable.of(analysis, patients));
        text.put("calculatorNote", GroupWords.inCalculator(analysis) + Calculator.note(analysis));
        text.put("diagnostics", DiagnosticTables.of(analysis));
        text.put("settings", Settings.of(analysis));
        text.put("repeat", RepeatCommand.of(analysis.manifest()));

        data.put("comparisons", parts.stream().map(ComparisonPart::figures).toList());
        data.put("control", wording.control());
        data.put("effect", wording.scale());
        data.put("effectVaries", analysis.variation().ranksPatients());
        data.put("averageIsTheGuide", analysis.variation().averageIsTheGuide());
        data.put("checkFailed", !analysis.findings().checks().failed().isEmpty());
        data.put("coefficients", oneIndex ? coefficients.forest() : List.of());

        data.put("traces", Traces.of(analysis));
        data.put("calculator", calculator);
        text.put("json", new JsonMapper().writeValueAsString(data));
        out.write(render(text).getBytes(StandardCharsets.UTF_8));
    }

    private static String render(Map<String, Object> text) throws IOException {
        List<String> scripts = new ArrayList<>();
        scripts.add("/* D3\n" + resource(D3 + "LICENSE") + "*/\n" + resource(D3 + "dist/d3.min.js"));
        for (String script : SCRIPTS) {
            scripts.add(resource(script));
        }
        text.put("scripts", scripts);
        text.put("style", resource("report.css"));
        return Mustache.compiler()
                .emptyStringIsFalse(true)
                .compile(resource("report.mustache"))
                .execute(text);
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Report.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new FileNotFoundException("This installation lacks " + name + ", which the report needs.");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}

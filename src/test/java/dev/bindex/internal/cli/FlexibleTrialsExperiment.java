package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.succeed;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.Check;
import dev.bindex.Fit;
import dev.bindex.Parameter;
import dev.bindex.Summary;
import dev.bindex.internal.numeric.Ranking;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fits the flexible model at its defaults to the real trials and the ACIC settings in ../shared/data. */
public final class FlexibleTrialsExperiment {
    private static final Path DATA = Path.of("..", "shared", "data");
    private static final Path FOLDER = Path.of("target", "flexible-trial");
    private static final String PILOT =
            "--outcome=AVAL;--treatment=TRTP;--treated=Xanomeline High Dose;--index=AGE,SEX";

    private FlexibleTrialsExperiment() {}

    private static Map<String, String> trials() {
        Map<String, String> trials = new LinkedHashMap<>();
        String covariates = IntStream.rangeClosed(1, 58).mapToObj(j -> "x_" + j).collect(Collectors.joining(","));
        for (int setting : new int[] {1, 2, 4, 7, 10}) {
            trials.put("acic/" + setting + "-train.csv", "--outcome=y;--treatment=a;--index=" + covariates);
        }
        trials.put(
                "opt.csv",
                "--outcome=V5.PD.avg;--treatment=Group;--treated=T;--index=BL.PD.avg,Age,BMI,Use.Tob,Clinic;--keep-incomplete");
        trials.put("indo_rct.csv", "--outcome=outcome;--treatment=rx;--index=age,risk,gender,sod,pep,recpanc");
        trials.put("actg175.txt", "--outcome=cd420;--treatment=treat;--index=age,wtkg,karnof,cd40,cd80");
        trials.put(
                "epilepsy.csv",
                "--outcome=y;--family=negative-binomial;--treatment=trt;--treated=progabide;--index=base,age");
        trials.put("adtte.xpt", PILOT + ";--status=CNSR;--event=0");
        trials.put("adcibc.xpt", PILOT + ";--family=ordinal;--where=AVISIT=Week 24;--where=ANL01FL=Y;--where=EFFFL=Y");
        trials.put(
                "veteran.csv", "--outcome=time;--status=status;--treatment=trt;--treated=2;--index=karno,age,celltype");
        trials.put(
                "tb_trial.xlsx",
                "--outcome=radiologic_6m;--family=ordinal;--treatment=arm;--index=gender,baseline_condition");
        trials.put(
                "retinopathy.csv",
                "--outcome=futime;--status=status;--treatment=trt;--index=age,type,risk,laser;--group=id");
        trials.put("ist.csv", "--outcome=ID14;--treatment=RXASP;--index=AGE,RSBP,RDELAY,SEX,RCONSC,RVISINF");
        trials.put(
                "gusto.csv",
                "--outcome=day30;--treatment=tx;--treated=tPA;--control=SK;--index=age,Killip,sysbp,pulse,pmi,miloc,sex");
        return trials;
    }

    /** The first argument is a pattern for the files' names, and the rest are more flags. */
    public static void main(String[] args) throws IOException {
        System.out.println(
                "trial,converged,max_rhat,min_ess,slowest,median_contrast_rhat,average_effect,failed_checks,seconds,error,largest_error,coverage");
        for (Map.Entry<String, String> trial : trials().entrySet()) {
            if (trial.getKey().matches(args[0])) {
                List<Object> command = new ArrayList<>(List.of(
                        "fit",
                        DATA.resolve(trial.getKey()),
                        "--out",
                        FOLDER,
                        "--flexible",
                        "--force",
                        "--quiet",
                        "--threads=1"));
                command.addAll(List.of(trial.getValue().split(";", -1)));
                command.addAll(List.of(args).subList(1, args.length));
                long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                succeed(command.toArray());
                double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) * 1e-9;
                print(trial.getKey(), Fit.open(FOLDER).summary(), seconds);
            }
        }
    }

    private static void print(String file, Summary summary, double seconds) throws IOException {
        double[] rhats = summary.monitored().stream()
                .filter(each -> each.name().startsWith("delta"))
                .mapToDouble(Parameter::rhat)
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%s,%b,%.3f,%.0f,%s,%.3f,%.3g,%s,%.1f,%s%n",
                file,
                summary.converged(),
                summary.maxRhat(),
                summary.minEss(),
                Collections.min(summary.monitored(), Comparator.comparingDouble(Parameter::essBulk))
                        .name(),
                Ranking.of(rhats).quantile(0.5),
                summary.averageEffect().mean(),
                summary.checks().stream()
                        .filter(check -> !check.passed())
                        .map(Check::name)
                        .collect(Collectors.joining(" ")),
                seconds,
                file.startsWith("acic") ? accuracy(DATA.resolve(file.replace("train", "test"))) : ",,");
    }

    private static String accuracy(Path test) throws IOException {
        List<NamedCsvRecord> truths = SmallTrial.rows(Files.readString(test));
        List<NamedCsvRecord> predicted =
                SmallTrial.rows(succeed("predict", FOLDER, test).out());
        double squares = 0;
        double largest = 0;
        double covered = 0;
        for (int i = 0; i < truths.size(); i++) {
            double truth = number(truths.get(i), "truth");
            double error = number(predicted.get(i), "delta_mean") - truth;
            squares += error * error;
            largest = Math.max(largest, Math.abs(error));
            covered +=
                    number(predicted.get(i), "delta_lower") <= truth && truth <= number(predicted.get(i), "delta_upper")
                            ? 1
                            : 0;
        }
        return String.format(
                Locale.ROOT, "%.3f,%.1f,%.3f", Math.sqrt(squares / truths.size()), largest, covered / truths.size());
    }
}

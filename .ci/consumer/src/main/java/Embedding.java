import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Predictor;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;

/** Fits a table, reopens the saved fit and checks its advice. Prints the kernels that ran. */
public final class Embedding {
    public static void main(String[] args) {
        int patients = 400;
        Random random = new Random(1);
        double[] age = random.doubles(patients, 40, 80).toArray();
        double[] pain = new double[patients];
        String[] arm = new String[patients];
        String[] sex = new String[patients];
        for (int i = 0; i < patients; i++) {
            boolean treated = random.nextBoolean();
            arm[i] = treated ? "drug" : "placebo";
            sex[i] = random.nextBoolean() ? "F" : "M";
            pain[i] = random.nextGaussian() + (treated ? (60 - age[i]) / 10 : 0);
        }
        Table table = Table.builder()
                .numbers("age", age)
                .numbers("pain", pain)
                .text("arm", arm)
                .text("sex", sex)
                .build();
        EncodedTrial trial = Columns.of("pain", "arm").index("age", "sex").encode(table);
        Path folder = Path.of(args[0]);
        Bindex.model(trial.family()).chains(2).draws(500).fit(trial).save(folder);

        Fit fit = Fit.open(folder);
        Predictor predictor = fit.predictor();
        double old = predictor.benefit(Map.of("age", 75, "sex", "F")).tbi();
        double young = predictor.benefit(Map.of("age", 45, "sex", "F")).tbi();
        if (!(old > 0.99 && young < 0.01)) {
            throw new AssertionError("The drug helps only the old, but TBI is " + old + " at 75 and " + young + " at 45");
        }
        System.out.println(fit.summary().kernels());
    }
}

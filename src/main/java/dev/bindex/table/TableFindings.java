package dev.bindex.table;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table showed of its trial's design, in rows and columns that the trial does not keep. The model's checks word
 * it. Immutable.
 *
 * @param losses the rows that were dropped for a missing value
 * @param strata the columns and groups whose values differ in their share treated
 * @param pieces the identifier by which rows are pieces of one patient's follow-up; empty if they are not
 * @param baselineRows the visit at which patients seem not yet to have been treated, or null
 * @param status an unused column that seems to say which outcomes are censored times; or empty
 * @param entry an unused column that seems to say when each row came under observation; or empty
 */
public record TableFindings(
        Losses losses,
        List<Strata> strata,
        String pieces,
        @Nullable BaselineRows baselineRows,
        String status,
        String entry)
        implements Serializable {
    /** Copies the list. */
    public TableFindings {
        strata = List.copyOf(strata);
    }

    /**
     * The rows that were dropped. One that lacks its arm counts in none.
     *
     * @param byArm those of each arm, the control's first
     * @param differByArm whether the arms' shares differ by more than chance
     * @param censored those whose status says that they were censored
     * @param events those whose status says that they had the event
     * @param followStatus whether most rows of one status were dropped, and few of the other
     */
    public record Losses(List<Integer> byArm, boolean differByArm, int censored, int events, boolean followStatus)
            implements Serializable {
        /** Copies the list. */
        public Losses {
            byArm = List.copyOf(byArm);
        }
    }

    /**
     * A column or grouping within which patients were allocated in different ratios.
     *
     * @param name its name
     * @param count the number of its values
     * @param role its place in the model
     * @param haveEachArm whether every one of its values has patients of each arm
     */
    public record Strata(String name, int count, Role role, boolean haveEachArm) implements Serializable {
        /** What the model makes of some strata. */
        public enum Role {
            /** They are a group or a main effect. */
            ADJUSTED,
            /** They were fixed before randomisation, and the model leaves them out. */
            UNUSED,
            /** The model leaves them out, and nothing shows whether they came before randomisation or after. */
            SUSPECTED
        }
    }

    /**
     * A first visit at which the arms do not differ, though they do later.
     *
     * @param visit the column that tells a patient's rows apart
     * @param first its value at that visit
     * @param last its last value
     * @param rows how many rows are of the first visit
     */
    public record BaselineRows(String visit, String first, String last, int rows) implements Serializable {}
}

package dev.bindex.model;

import dev.bindex.internal.message.Setting;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A randomised trial as numbers, with no missing values. Immutable and thread-safe.
 *
 * <p>Columns are returned as read-only views, so reading one copies nothing.
 */
public final class Trial implements Serializable {
    private static final List<String> UNNAMED_ARMS = List.of("0", "1");
    private static final long serialVersionUID = 1L;

    /** The name of the main effects' intercept, which no covariate may take. */
    public static final String INTERCEPT = "Intercept";

    /** The most arms that a trial may have. */
    public static final int MOST_ARMS = 8;

    private final double[] outcome;

    /** Each row's arm. The name is that under which earlier releases serialised it. */
    private final double[] treated;

    /** Null if they were not named. */
    private final String @Nullable [] arms;

    private final LinkedHashMap<String, double[]> index;
    private final LinkedHashMap<String, double[]> main;
    private final double @Nullable [] exposure;
    private final double @Nullable [] propensity;
    private final @Nullable SourceRows source;
    private final double @Nullable [] status;
    private final String @Nullable [] levels;
    // Null in an object that release 0.1.0 serialised.
    private final Groups @Nullable [] groups;
    // Both are null in an object that an earlier release serialised.
    private final Gap @Nullable [] gaps;
    private final @Nullable LinkedHashMap<String, double[]> gapIndicators;

    // These too are null in an object that an earlier release serialised.
    private final double @Nullable [] entry;
    private final double @Nullable [] competing;
    private final @Nullable Stratification strata;
    private final @Nullable Groups effectBy;

    /** * Patients who lack the same index covariates, which were filled in for them. They have an effect of their own.
     *
     * @param name that of its indicator, which is 1 for those patients
     * @param covariates the index covariates that were filled in
     */
    public record Gap(String name, List<String> covariates) implements Serializable {
        /** Copies the list. */
        public Gap {
            covariates = List.copyOf(covariates);
        }
    }

    private Trial(Builder from, double[] outcome, double[] treated) {
        this.outcome = outcome;
        this.treated = treated;
        this.arms = from.arms == null ? UNNAMED_ARMS.toArray(String[]::new) : from.arms;
        this.index = new LinkedHashMap<>(from.index);
        this.main = new LinkedHashMap<>(from.main == null ? from.index : from.main);
        this.exposure = from.exposure;
        this.source = from.source;
        this.status = from.status;
        this.levels = from.levels;
        this.groups = from.groups.values().toArray(Groups[]::new);
        this.gaps = from.gaps.toArray(Gap[]::new);
        this.gapIndicators = new LinkedHashMap<>(from.gapIndicators);
        this.effectBy = from.effectBy == null ? null : from.groups.get(from.effectBy);
        this.entry = from.entry;
        this.competing = from.competing;
        from.stratumIndicators.forEach(main::putIfAbsent);
        this.strata =
                from.strataName == null ? null : new Stratification(from.strataName, from.strata, main, outcome.length);
        if (Double.isNaN(from.commonPropensity)) {
            this.propensity =
                    from.propensity == null && strata != null ? strata.propensities(treated, arms()) : from.propensity;
        } else {
            this.propensity = new double[outcome.length];
            Arrays.fill(this.propensity, from.commonPropensity);
        }
    }

    /** {@return an empty builder} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return the number of patients} */
    public int size() {
        return outcome.length;
    }

    /** {@return each patient's outcome} */
    public DoubleBuffer outcome() {
        return view(outcome);
    }

    /** {@return for a time to an event, 1 where it ended in the event and 0 where it was censored} */
    public Optional<DoubleBuffer> status() {
        return Optional.ofNullable(status).map(Trial::view);
    }

    /** {@return for a time to an event, 1 where a competing event ended it} The {@link #status} is 0 there. */
    public Optional<DoubleBuffer> competing() {
        return Optional.ofNullable(competing).map(Trial::view);
    }

    /** {@return for a time to an event, when each row came under observation; nothing if all did at time 0} */
    public Optional<DoubleBuffer> entry() {
        return Optional.ofNullable(entry).map(Trial::view);
    }

    /** {@return the strata, if the trial has any} */
    public Optional<Stratification> strata() {
        return Optional.ofNullable(strata);
    }

    /** {@return the labels of an ordered outcome's levels, lowest first, if they were given} */
    public List<String> levels() {
        return levels == null ? List.of() : List.of(levels);
    }

    /**
     * {@return 1 for each treated patient and 0 for each control}
     *
     * @throws BadInputException if the trial has more than two arms
     */
    public DoubleBuffer treated() {
        if (arms().size() > 2) {
            throw new BadInputException(
                    "Trial.treated is for two arms, and there are " + arms().size() + ". Use Trial.arm.");
        }
        return arm();
    }

    /** {@return the arms' names, the control's first} Unless they were named, they are {@code 0} and {@code 1}. */
    public List<String> arms() {
        return arms == null ? UNNAMED_ARMS : List.of(arms);
    }

    /** {@return each patient's position among the {@link #arms}, from 0} */
    public DoubleBuffer arm() {
        return view(treated);
    }

    /** {@return the names of the index covariates, in order} */
    public List<String> indexNames() {
        return List.copyOf(index.keySet());
    }

    /** {@return the names of the main-effect covariates, in order and without the intercept} */
    public List<String> mainNames() {
        return List.copyOf(main.keySet());
    }

    /** {@return each gap in the index covariates, in order; empty if none was filled in} */
    public List<Gap> gaps() {
        return gaps == null ? List.of() : List.of(gaps);
    }

    /** {@return the names of all that the contrast depends on: the index covariates, and then the gaps} */
    public List<String> contrastNames() {
        return Stream.concat(index.keySet().stream(), gaps().stream().map(Gap::name))
                .toList();
    }

    /**
     * {@return the values of an index or main-effect covariate, or a gap's indicator}
     *
     * @param name the covariate
     */
    public DoubleBuffer covariate(String name) {
        double[] values = index.containsKey(name) ? index.get(name) : main.get(name);
        if (values == null && gapIndicators != null) {
            values = gapIndicators.get(name);
        }
        if (values == null) {
            throw new BadInputException("The trial has no covariate '" + name + "'.");
        }
        return view(values);
    }

    /** {@return each patient's exposure, if one was given} */
    public Optional<DoubleBuffer> exposure() {
        return Optional.ofNullable(exposure).map(Trial::view);
    }

    /** {@return each patient's probability of treatment, or nothing when the sample share stands for it, or there are more than two arms} */
    public Optional<DoubleBuffer> propensity() {
        return Optional.ofNullable(propensity).map(Trial::view);
    }

    /** {@return where each patient stood in the file or table, if that is known} */
    public Optional<SourceRows> source() {
        return Optional.ofNullable(source);
    }

    /** {@return each way in which the rows are grouped, in order; empty if they are independent} */
    public List<Groups> groups() {
        return groups == null ? List.of() : List.of(groups);
    }

    /** {@return those of the {@link #groups} that each have a treatment effect of their own, if any do} */
    public Optional<Groups> effectBy() {
        return Optional.ofNullable(effectBy);
    }

    private static DoubleBuffer view(double[] values) {
        return DoubleBuffer.wrap(values).asReadOnlyBuffer();
    }

    /** Collects a trial's columns, copying each. Not thread-safe. Bad values raise {@link BadInputException}. */
    public static final class Builder {
        private double @Nullable [] outcome;
        private double @Nullable [] treated;
        private String @Nullable [] arms;
        private final Map<String, double[]> index = new LinkedHashMap<>();
        private @Nullable Map<String, double[]> main;
        private double @Nullable [] exposure;
        private double @Nullable [] propensity;
        private double commonPropensity = Double.NaN;
        private @Nullable SourceRows source;
        private final Map<String, Groups> groups = new LinkedHashMap<>();
        private final List<Gap> gaps = new ArrayList<>();
        private final Map<String, double[]> gapIndicators = new LinkedHashMap<>();

        private double @Nullable [] status;
        private String @Nullable [] levels;
        private double @Nullable [] entry;
        private double @Nullable [] competing;
        private @Nullable String effectBy;
        private @Nullable String strataName;
        private List<String> strata = List.of();
        private final Map<String, double[]> stratumIndicators = new LinkedHashMap<>();

        private Builder() {}

        /**
         * Sets the outcome.
         *
         * @param values 0 or 1, a count, a measurement, a time or a level, by family
         * @return this builder
         */
        public Builder outcome(double[] values) {
            outcome = finiteCopy("The outcome", values);
            return this;
        }

        /**
         * Says how each time in the outcome ended, for a survival model.
         *
         * @param values 1 for the event and 0 for censoring
         * @return this builder
         */
        public Builder status(double[] values) {
            status = indicatorCopy("The status", values, "be 0 (censored) or 1 (the event)");
            return this;
        }

        /**
         * Marks the times that ended in a competing event, which rules the event out. The effect is then Fine and Gray's, and
         * risks are cumulative incidences.
         *
         * @param values 1 for a competing event, where the status must be 0, and otherwise 0
         * @return this builder
         */
        public Builder competing(double[] values) {
            competing = indicatorCopy("The competing event", values, "be 0 or 1");
            return this;
        }

        /**
         * Sets the time at which each row came under observation, for a survival model.
         *
         * @param times from 0 up to the row's own time in the outcome
         * @return this builder
         */
        public Builder entry(double[] times) {
            entry = finiteCopy("The entry", times);
            return this;
        }

        /**
         * Gives each stratum its own share of each arm, and its own intercept or baseline hazard. Each but the first row's gains
         * a main effect such as {@code site=Leeds}, which a new patient has as any other covariate.
         *
         * @param name what the strata are of, such as {@code site}
         * @param labels each row's stratum
         * @return this builder
         */
        public Builder strata(String name, String[] labels) {
            Groups rows = new Groups(name, labels);
            strataAmongMainEffects(
                    name,
                    IntStream.range(0, rows.count())
                            .mapToObj(stratum -> name + "=" + rows.label(stratum))
                            .toList());
            for (int stratum = 1; stratum < rows.count(); stratum++) {
                stratumIndicators.put(strata.get(stratum), new double[labels.length]);
            }
            for (int row = 0; row < labels.length; row++) {
                if (rows.of(row) > 0) {
                    Objects.requireNonNull(stratumIndicators.get(strata.get(rows.of(row))))[row] = 1;
                }
            }
            return this;
        }

        /**
         * As {@link #strata}, for strata whose indicators are given as main effects.
         *
         * @param name what the strata are of
         * @param names the name of the stratum that has no indicator, and then those of the indicators
         * @return this builder
         */
        public Builder strataAmongMainEffects(String name, List<String> names) {
            if (names.size() < 2) {
                throw new BadInputException(
                        "'" + name + "' is the same in every row used, so it makes one stratum. Remove it from "
                                + Setting.STRATA + ".");
            }
            if (names.size() > Stratification.LIMIT) {
                throw new BadInputException(
                        "'" + name + "' makes " + names.size() + " strata; the limit is " + Stratification.LIMIT
                                + ". Give it to " + Setting.GROUP + " in place of " + Setting.STRATA + ".");
            }
            strataName = name;
            strata = List.copyOf(names);
            stratumIndicators.clear();
            return this;
        }

        /** * Names the levels of an ordinal outcome, whose values are then ranks from 1. Without this, its levels are its distinct
         * values in numeric order.
         *
         * @param labels lowest first; it does not matter if no patient has some of them
         * @return this builder
         */
        public Builder levels(String... labels) {
            if (Arrays.stream(labels).distinct().count() < labels.length) {
                throw new BadInputException("The outcome's levels name one twice: " + String.join(", ", labels) + ".");
            }
            levels = labels.length == 0 ? null : labels.clone();
            return this;
        }

        /**
         * Sets the arms.
         *
         * @param values 1 for treated and 0 for control
         * @return this builder
         */
        public Builder treated(double[] values) {
            treated = indicatorCopy("The treatment", values, "be 0 (control) or 1 (treated)");
            arms = null;
            return this;
        }

        /**
         * Sets the arms.
         *
         * @param values true for treated and false for control
         * @return this builder
         */
        public Builder treated(boolean[] values) {
            double[] coded = new double[values.length];
            Arrays.setAll(coded, i -> values[i] ? 1 : 0);
            return treated(coded);
        }

        /**
         * Sets the arms, in place of {@link #treated(double[])}. With more than two, each is compared with the control, and the
         * allocation is taken to be their shares of the trial.
         *
         * @param positions each patient's position among the names, from 0
         * @param names from 2 to {@link #MOST_ARMS}, the control's first
         * @return this builder
         */
        public Builder arms(int[] positions, String... names) {
            if (names.length < 2 || names.length > MOST_ARMS) {
                throw new BadInputException("A trial has from 2 to " + MOST_ARMS + " arms, not " + names.length + ".");
            }
            if (Arrays.stream(names).distinct().count() < names.length) {
                throw new BadInputException("The arms name one twice: " + String.join(", ", names) + ".");
            }
            double[] coded = Arrays.stream(positions).asDoubleStream().toArray();
            for (int i = 0; i < coded.length; i++) {
                if (coded[i] < 0 || coded[i] >= names.length) {
                    throw badValue("The arm", coded, i, "be from 0 to " + (names.length - 1));
                }
            }
            treated = coded;
            arms = names.clone();
            return this;
        }

        /**
         * Adds a covariate on which the treatment's effect may depend.
         *
         * @param name its name
         * @param values its values, in any units
         * @return this builder
         */
        public Builder index(String name, double[] values) {
            add(index, main == null ? Map.of() : main, name, values);
            return this;
        }

        /**
         * Adds a covariate that predicts the outcome in both arms. If none is added, the index covariates serve.
         *
         * @param name its name; one that is also an index covariate must have the same values
         * @param values its values, in any units
         * @return this builder
         */
        public Builder main(String name, double[] values) {
            Map<String, double[]> columns = main == null ? new LinkedHashMap<>() : main;
            add(columns, index, name, values);
            main = columns;
            return this;
        }

        /**
         * Marks the patients for whom some index covariates were missing and have been filled in, as with their means.
         * Those patients get an effect of their own, so that they do not bend the curve of the others.
         *
         * @param name a name for the gap; a main effect may share it, if it has the same values
         * @param lacking 1 for those patients and 0 for the others
         * @param covariates the index covariates that were filled in
         * @return this builder
         */
        public Builder gap(String name, double[] lacking, List<String> covariates) {
            add(gapIndicators, Map.of(), name, indicatorCopy("Gap '" + name + "'", lacking, "be 0 or 1"));
            gaps.add(new Gap(name, covariates));
            return this;
        }

        /**
         * Leaves only the intercept among the main effects.
         *
         * @return this builder
         */
        public Builder noMainEffects() {
            main = new LinkedHashMap<>();
            return this;
        }

        /**
         * Sets the time at risk of a count.
         *
         * @param values positive exposures
         * @return this builder
         */
        public Builder exposure(double[] values) {
            double[] copy = finiteCopy("The exposure", values);
            for (int i = 0; i < copy.length; i++) {
                if (copy[i] <= 0) {
                    throw badValue("The exposure", copy, i, "be positive");
                }
            }
            exposure = copy;
            return this;
        }

        /**
         * Sets the probability of being randomised to treatment. The default is the treated share of the sample.
         *
         * @param probability strictly between 0 and 1
         * @return this builder
         */
        public Builder propensity(double probability) {
            if (!(probability > 0 && probability < 1)) {
                throw new BadInputException("The propensity is " + probability + "; it must lie between 0 and 1.");
            }
            commonPropensity = probability;
            propensity = null;
            return this;
        }

        /**
         * Sets each patient's probability of treatment, for pooled trials that randomised in different ratios.
         *
         * @param probabilities each strictly between 0 and 1
         * @return this builder
         */
        public Builder propensity(double[] probabilities) {
            double[] copy = finiteCopy("The propensity", probabilities);
            for (int i = 0; i < copy.length; i++) {
                if (copy[i] <= 0 || copy[i] >= 1) {
                    throw badValue("The propensity", copy, i, "lie between 0 and 1");
                }
            }
            propensity = copy;
            commonPropensity = Double.NaN;
            return this;
        }

        /**
         * Adds random intercepts for sites, clusters or a patient's visits. Call it again for groups that are crossed
         * with these, or nested in them.
         *
         * @param name the groups' name, such as {@code site}
         * @param labels each row's group; rows with equal labels share an intercept
         * @return this builder
         */
        public Builder group(String name, String[] labels) {
            if (name.isBlank()) {
                throw new BadInputException("Groups need a name.");
            }
            if (groups.putIfAbsent(name, new Groups(name, labels)) != null) {
                throw new BadInputException("Group '" + name + "' is given twice.");
            }
            return this;
        }

        /**
         * Gives each group a treatment effect of its own, which is normal around the model's with a learned sd.
         *
         * @param name that of groups which have been given to {@link #group}
         * @return this builder
         */
        public Builder effectBy(String name) {
            if (!groups.containsKey(name)) {
                throw new BadInputException(
                        "The trial has no groups named '" + name + "'. Add them before giving them effects.");
            }
            effectBy = name;
            return this;
        }

        /** * Says where the patients came from. Without it, messages count them from 1.
         *
         * @param rows each patient's line or row
         * @return this builder
         */
        public Builder source(SourceRows rows) {
            source = rows;
            return this;
        }

        /** {@return the trial, once it has an outcome, its arms and an index covariate, all of one length} */
        public Trial build() {
            if (outcome == null || treated == null || index.isEmpty()) {
                throw new BadInputException("A trial needs an outcome, a treatment and at least one index covariate.");
            }
            int size = outcome.length;
            requireLength("The treatment", treated, size);
            requireLength("The status", status, size);
            checkFollowUp(outcome);
            stratumIndicators.values().forEach(values -> requireLength("The list of strata", values, size));
            requireLength("The exposure", exposure, size);
            requireLength("The propensity", propensity, size);
            index.forEach((name, values) -> requireLength("Covariate '" + name + "'", values, size));
            if (main != null) {
                main.forEach((name, values) -> requireLength("Covariate '" + name + "'", values, size));
            }
            gaps.forEach(gap -> checkGap(gap, size));
            for (Groups grouping : groups.values()) {
                if (grouping.rows() != size) {
                    throw new BadInputException("Group '" + grouping.name() + "' has " + grouping.rows()
                            + " labels, but the outcome has " + size + " values.");
                }
            }
            if (source != null && source.size() != size) {
                throw new BadInputException(
                        "The source has " + source.size() + " rows, but the outcome has " + size + " values.");
            }
            for (int i = 0; levels != null && i < size; i++) {
                if (outcome[i] != Math.rint(outcome[i]) || outcome[i] < 1 || outcome[i] > levels.length) {
                    throw badValue("The outcome", outcome, i, "be the rank of a level, from 1 to " + levels.length);
                }
            }
            checkArms(treated);
            return new Trial(this, outcome, treated);
        }

        private void checkFollowUp(double[] times) {
            if (status == null && (entry != null || competing != null)) {
                throw new BadInputException(
                        "An entry or a competing event belongs only to a time to an event, which needs its status.");
            }
            requireLength("The entry", entry, times.length);
            requireLength("The competing event", competing, times.length);
            for (int i = 0; status != null && i < times.length; i++) {
                if (entry != null && (entry[i] < 0 || entry[i] > times[i])) {
                    throw badValue("The entry", entry, i, "lie from 0 to the row's time, " + times[i]);
                }
                if (competing != null && competing[i] + status[i] > 1) {
                    throw badValue("The competing event", competing, i, "be 0 where the status is 1");
                }
            }
        }

        private void checkArms(double[] arm) {
            int count = arms == null ? 2 : arms.length;
            for (int each = count - 1; each >= 0; each--) {
                double position = each;
                if (Arrays.stream(arm).noneMatch(value -> value == position)) {
                    throw new BadInputException(
                            arms == null
                                    ? "The " + (each == 1 ? "treated" : "control")
                                            + " arm is empty. A trial needs patients in both arms."
                                    : "The arm '" + arms[each] + "' is empty. A trial needs patients in every arm.");
                }
            }
            if (count > 2 && (propensity != null || !Double.isNaN(commonPropensity))) {
                throw new BadInputException("A propensity is the chance of one treated arm, and this trial has " + count
                        + " arms. Leave out " + Setting.PROPENSITY
                        + ", and their shares of the trial stand for their chances. If those differed between sites or periods, name them with "
                        + Setting.STRATA + ".");
            }
        }

        private void checkGap(Gap gap, int size) {
            String what = "Gap '" + gap.name() + "'";
            double[] lacking = Objects.requireNonNull(gapIndicators.get(gap.name()));
            requireLength(what, lacking, size);
            if (Arrays.stream(lacking).allMatch(value -> value == lacking[0])) {
                throw new BadInputException(what + " must mark some of the patients, and not all.");
            }
            if (index.containsKey(gap.name())
                    || (main != null && !Arrays.equals(main.getOrDefault(gap.name(), lacking), lacking))) {
                throw new BadInputException(what + " has the name of another covariate. Rename it.");
            }
            for (String covariate : gap.covariates()) {
                if (!index.containsKey(covariate)) {
                    throw new BadInputException(what + " names '" + covariate + "', which is not an index covariate.");
                }
            }
        }

        private static void add(Map<String, double[]> to, Map<String, double[]> other, String name, double[] values) {
            if (name.isBlank() || name.equals(INTERCEPT)) {
                throw new BadInputException("A covariate cannot be named '" + name + "'. Rename it.");
            }
            if (to.containsKey(name)) {
                throw new BadInputException("Covariate '" + name + "' is given twice.");
            }
            double[] shared = other.get(name);
            if (shared != null && !Arrays.equals(shared, values)) {
                throw new BadInputException(
                        "Covariate '" + name + "' has different values in the index and in the main effects.");
            }
            to.put(name, shared != null ? shared : finiteCopy("Covariate '" + name + "'", values));
        }

        private static double[] indicatorCopy(String what, double[] values, String rule) {
            double[] copy = finiteCopy(what, values);
            for (int i = 0; i < copy.length; i++) {
                if (copy[i] != 0 && copy[i] != 1) {
                    throw badValue(what, copy, i, rule);
                }
            }
            return copy;
        }

        private static double[] finiteCopy(String what, double[] values) {
            double[] copy = Objects.requireNonNull(values, what).clone();
            for (int i = 0; i < copy.length; i++) {
                if (!Double.isFinite(copy[i])) {
                    throw badValue(what, copy, i, "be a finite number");
                }
            }
            return copy;
        }

        private static BadInputException badValue(String what, double[] values, int row, String rule) {
            return new BadInputException(
                    what + " is " + values[row] + " in row " + (row + 1) + "; it must " + rule + ".");
        }

        private static void requireLength(String what, double @Nullable [] values, int size) {
            if (values != null && values.length != size) {
                throw new BadInputException(
                        what + " has " + values.length + " values, but the outcome has " + size + ".");
            }
        }
    }
}

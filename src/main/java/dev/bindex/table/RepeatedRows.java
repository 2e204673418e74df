package dev.bindex.table;

import java.io.Serializable;

/**
 * Rows of a trial that share a patient, or a cluster that was randomised whole, and that no group allows for.
 *
 * @param identifier the column that shows it, or {@code site:id} for one that is unique only within a site
 * @param count the number of patients or clusters
 * @param clusters whether they are sites or other clusters, and not patients
 * @param visit a column that tells one patient's rows apart; empty if none was seen
 */
public record RepeatedRows(String identifier, int count, boolean clusters, String visit) implements Serializable {}

/**
 * Fits the model, and gives each patient's treatment benefit index. Start at {@link dev.bindex.Bindex}.
 *
 * <p>The library prints nothing, keeps no global state and never exits the JVM. It throws only unchecked exceptions:
 *
 * <ul>
 *   <li>{@link dev.bindex.model.BadInputException} for data, settings or a fit's folder that cannot be used;
 *   <li>{@link java.io.UncheckedIOException} for a full disk, a read-only folder or a folder in use;
 *   <li>{@link dev.bindex.model.NumericalException} when a chain fails;
 *   <li>{@link java.util.concurrent.CancellationException} when the thread is interrupted, whose flag stays set.
 * </ul>
 *
 * <p>Chains are numbered from 0 here. File names, messages and the command line count them from 1.
 */
@NullMarked
package dev.bindex;

import org.jspecify.annotations.NullMarked;

/** Shares work among threads: passes over the rows, and independent jobs. Not API. */
@NullMarked
package dev.bindex.internal.parallel;

import org.jspecify.annotations.NullMarked;

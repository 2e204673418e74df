/** Where a fit's draws are kept: in memory, or in a folder with checksums and checkpoints. Not API. */
@NullMarked
package dev.bindex.internal.store;

import org.jspecify.annotations.NullMarked;

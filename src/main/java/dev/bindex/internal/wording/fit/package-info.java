/** A fit or a validation as text, which the command line, R and Python all show. Not API. */
@NullMarked
package dev.bindex.internal.wording.fit;

import org.jspecify.annotations.NullMarked;

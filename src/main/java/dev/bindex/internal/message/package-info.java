/** How a message names a setting, so that each front end can put it in its own words. Not API. */
@NullMarked
package dev.bindex.internal.message;

import org.jspecify.annotations.NullMarked;

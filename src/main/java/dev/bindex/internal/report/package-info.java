/** A fit as one HTML page. Java computes and words it; scripts in the page draw the figures. Not API. */
@NullMarked
package dev.bindex.internal.report;

import org.jspecify.annotations.NullMarked;

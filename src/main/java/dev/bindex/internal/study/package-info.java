/** Simulated trials, the authors' simulation study, and cross-validation of a fitted rule. Not API. */
@NullMarked
package dev.bindex.internal.study;

import org.jspecify.annotations.NullMarked;

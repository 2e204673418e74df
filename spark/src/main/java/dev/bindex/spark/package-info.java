/** Runs bindex on Apache Spark. */
@NullMarked
package dev.bindex.spark;

import org.jspecify.annotations.NullMarked;

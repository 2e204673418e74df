/** Excel workbooks, as ECMA-376 defines them, in its transitional and strict forms. Not API. */
@NullMarked
package dev.bindex.internal.input.xlsx;

import org.jspecify.annotations.NullMarked;

/** What the R and Python packages share: each is a host, which passes arguments as JSON and waits on a job. Not API. */
@NullMarked
package dev.bindex.internal.host;

import org.jspecify.annotations.NullMarked;

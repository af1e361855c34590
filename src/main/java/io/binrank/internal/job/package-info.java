/** The description of a run, and its execution. */
@NullMarked
package io.binrank.internal.job;

import org.jspecify.annotations.NullMarked;

/** One run: where it computes, its steps from source to report, and its output folder. */
@NullMarked
package io.binrank.internal.job;

import org.jspecify.annotations.NullMarked;

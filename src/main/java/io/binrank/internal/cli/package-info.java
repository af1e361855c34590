/** The adapter for flags and job files: it makes specifications of them, and words errors with flags. */
@NullMarked
package io.binrank.internal.cli;

import org.jspecify.annotations.NullMarked;

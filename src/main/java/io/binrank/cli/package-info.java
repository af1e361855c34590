/** The entry point of the command line and of {@code spark-submit}. */
@NullMarked
package io.binrank.cli;

import org.jspecify.annotations.NullMarked;

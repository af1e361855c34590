/** Flags, job files and exit codes. */
@NullMarked
package io.binrank.cli;

import org.jspecify.annotations.NullMarked;

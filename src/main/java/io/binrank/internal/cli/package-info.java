/** Flags, job files and exit codes. */
@NullMarked
package io.binrank.internal.cli;

import org.jspecify.annotations.NullMarked;

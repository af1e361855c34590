/** The descriptors of the commands that analyse records, and the one job that runs any of them. */
@NullMarked
package io.binrank.internal.job.command;

import org.jspecify.annotations.NullMarked;

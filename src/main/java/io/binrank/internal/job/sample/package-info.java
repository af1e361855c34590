/** The checks that read a sample of the input, for what a scan of the columns in use cannot see. */
@NullMarked
package io.binrank.internal.job.sample;

import org.jspecify.annotations.NullMarked;

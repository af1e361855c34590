/** What every other package shares: the input error, the limits and the mark of internal code. */
@NullMarked
package io.binrank.internal;

import org.jspecify.annotations.NullMarked;

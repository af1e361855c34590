/** Score functions, averaged over the levels of a table. */
@NullMarked
package io.binrank.score;

import org.jspecify.annotations.NullMarked;

/** The tests of independent groups, and the moments of the sums of scores that they are built on. */
@NullMarked
package io.binrank.internal.inference.procedure;

import org.jspecify.annotations.NullMarked;

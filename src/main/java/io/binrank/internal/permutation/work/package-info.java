/** The cost of a computation, its division into parts, and the threads that run them. */
@NullMarked
package io.binrank.internal.permutation.work;

import org.jspecify.annotations.NullMarked;

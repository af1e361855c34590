/** Null distributions of table statistics, computed in independent parts. */
@NullMarked
package io.binrank.internal.permutation;

import org.jspecify.annotations.NullMarked;

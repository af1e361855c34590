/** Count tables, intervals and the order of levels. */
@NullMarked
package io.binrank.internal.table;

import org.jspecify.annotations.NullMarked;

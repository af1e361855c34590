/** Count tables, intervals and the order of levels. */
@NullMarked
package io.binrank.table;

import org.jspecify.annotations.NullMarked;

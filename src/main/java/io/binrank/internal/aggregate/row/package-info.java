/** The input rules: what each cell means, which rows are excluded, and the account of both. */
@NullMarked
package io.binrank.internal.aggregate.row;

import org.jspecify.annotations.NullMarked;

/** Weighted count tables, and what the statistics ask of the clusters behind them. */
@NullMarked
package io.binrank.internal.table.survey;

import org.jspecify.annotations.NullMarked;

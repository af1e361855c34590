/** The table that is handed on: a line for each group and total, as text, CSV and a workbook. */
@NullMarked
package io.binrank.internal.report.table;

import org.jspecify.annotations.NullMarked;

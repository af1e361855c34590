/** Excel workbooks. */
@NullMarked
package io.binrank.internal.source.workbook;

import org.jspecify.annotations.NullMarked;

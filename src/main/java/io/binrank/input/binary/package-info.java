/** Excel workbooks and SAS files. */
@NullMarked
package io.binrank.input.binary;

import org.jspecify.annotations.NullMarked;

/** Excel workbooks and SAS files. */
@NullMarked
package io.binrank.internal.source.binary;

import org.jspecify.annotations.NullMarked;

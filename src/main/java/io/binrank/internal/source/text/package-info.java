/** Delimited text: dialects, rows and splits. */
@NullMarked
package io.binrank.internal.source.text;

import org.jspecify.annotations.NullMarked;

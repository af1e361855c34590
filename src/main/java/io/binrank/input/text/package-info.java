/** Delimited text: dialects, rows and splits. */
@NullMarked
package io.binrank.input.text;

import org.jspecify.annotations.NullMarked;

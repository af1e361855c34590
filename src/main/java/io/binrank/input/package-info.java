/** Opens files with the reader of their format, and counts their pieces. */
@NullMarked
package io.binrank.input;

import org.jspecify.annotations.NullMarked;

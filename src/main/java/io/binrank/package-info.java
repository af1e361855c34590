/** The error for bad input, and the mark of what is no part of the API. */
@NullMarked
package io.binrank;

import org.jspecify.annotations.NullMarked;

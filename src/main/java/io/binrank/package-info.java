/**
 * The error for bad input, and the mark of what is no part of the API.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank;

import org.jspecify.annotations.NullMarked;

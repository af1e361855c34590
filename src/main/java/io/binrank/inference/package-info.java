/**
 * Tests and their results.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank.inference;

import org.jspecify.annotations.NullMarked;

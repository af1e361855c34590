/**
 * The tables that tests take, and the cuts that make their levels.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank.table;

import org.jspecify.annotations.NullMarked;

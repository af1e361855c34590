/** Far-tail p-values from populations of tables that Markov chains move, by multilevel splitting or annealing. */
@NullMarked
package io.binrank.internal.permutation.tail.particle;

import org.jspecify.annotations.NullMarked;

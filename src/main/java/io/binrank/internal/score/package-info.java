/** The closed forms of score functions, over ranks and over shares. */
@NullMarked
package io.binrank.internal.score;

import org.jspecify.annotations.NullMarked;

/** Inputs that are joined on a key. */
@NullMarked
package io.binrank.internal.source.join;

import org.jspecify.annotations.NullMarked;

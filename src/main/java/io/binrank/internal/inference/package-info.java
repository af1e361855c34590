/** Tests and their results. */
@NullMarked
package io.binrank.internal.inference;

import org.jspecify.annotations.NullMarked;

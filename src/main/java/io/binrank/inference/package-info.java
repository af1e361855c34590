/** Tests and their results. */
@NullMarked
package io.binrank.inference;

import org.jspecify.annotations.NullMarked;

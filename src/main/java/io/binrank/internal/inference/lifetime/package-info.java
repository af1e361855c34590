/** Log-rank tests of times to an event (docs/lifetimes.md). */
@NullMarked
package io.binrank.internal.inference.lifetime;

import org.jspecify.annotations.NullMarked;

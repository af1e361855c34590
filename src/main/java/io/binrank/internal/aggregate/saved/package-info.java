/** Count tables that {@code count} saved: their description, and reading them back. */
@NullMarked
package io.binrank.internal.aggregate.saved;

import org.jspecify.annotations.NullMarked;

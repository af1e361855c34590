/** Finds a table among rows of text: the titles above it, its header, and the footnotes below it. */
@NullMarked
package io.binrank.internal.source.layout;

import org.jspecify.annotations.NullMarked;

/** Files on any Hadoop path, read in pieces that give rows. */
@NullMarked
package io.binrank.internal.source;

import org.jspecify.annotations.NullMarked;

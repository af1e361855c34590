/** Files on any Hadoop path, divided into splits that give rows. {@code FileFormat} lists the readers. */
@NullMarked
package io.binrank.internal.source;

import org.jspecify.annotations.NullMarked;

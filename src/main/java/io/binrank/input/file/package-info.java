/** Files on any Hadoop path, read in pieces that give rows. */
@NullMarked
package io.binrank.input.file;

import org.jspecify.annotations.NullMarked;

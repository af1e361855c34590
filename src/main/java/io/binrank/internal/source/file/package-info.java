/** The bytes of one input file: its location, version and compression, on any Hadoop file system. */
@NullMarked
package io.binrank.internal.source.file;

import org.jspecify.annotations.NullMarked;

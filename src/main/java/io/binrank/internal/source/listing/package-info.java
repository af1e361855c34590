/** Finds the files that paths, folders and globs stand for, and leaves out those that are no part of the data. */
@NullMarked
package io.binrank.internal.source.listing;

import org.jspecify.annotations.NullMarked;

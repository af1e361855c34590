/** The data frames of Python and R, as their packages hand them over. */
@NullMarked
package io.binrank.internal.source.frame;

import org.jspecify.annotations.NullMarked;

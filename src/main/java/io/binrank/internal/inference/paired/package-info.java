/** Tests of whether a record's responses are exchangeable (Sen 1983, section 5), in each group and combined. */
@NullMarked
package io.binrank.internal.inference.paired;

import org.jspecify.annotations.NullMarked;

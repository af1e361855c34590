/** Values that are known only by intervals which overlap: their distribution, their scores, and the expected and robust covariances. */
@NullMarked
package io.binrank.internal.inference.interval;

import org.jspecify.annotations.NullMarked;

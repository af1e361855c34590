/** Results as text and JSON. */
@NullMarked
package io.binrank.internal.report;

import org.jspecify.annotations.NullMarked;

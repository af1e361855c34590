/** Results as text and JSON. */
@NullMarked
package io.binrank.report;

import org.jspecify.annotations.NullMarked;

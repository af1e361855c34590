/** Small-cell suppression, and the results that it lets through. Renderers and typed results read only these. */
@NullMarked
package io.binrank.internal.report.published;

import org.jspecify.annotations.NullMarked;

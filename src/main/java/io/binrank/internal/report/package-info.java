/** Published results as text, JSON, tables and HTML. */
@NullMarked
package io.binrank.internal.report;

import org.jspecify.annotations.NullMarked;

/** The report of compare and spread. */
@NullMarked
package io.binrank.internal.report.compare;

import org.jspecify.annotations.NullMarked;

/** Charts as SVG: axes, plots and the kinds that several commands draw. */
@NullMarked
package io.binrank.internal.report.chart;

import org.jspecify.annotations.NullMarked;

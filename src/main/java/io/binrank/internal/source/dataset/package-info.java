/** The data sets of statistical packages: SAS, SPSS and Stata. */
@NullMarked
package io.binrank.internal.source.dataset;

import org.jspecify.annotations.NullMarked;

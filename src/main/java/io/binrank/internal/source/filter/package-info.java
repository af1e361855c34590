/** The common part of Spark SQL's conditions, evaluated on cells by what they hold and not by how a format stores them. */
@NullMarked
package io.binrank.internal.source.filter;

import org.jspecify.annotations.NullMarked;

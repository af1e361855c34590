/** The reports of paired, hazards, power and count. */
@NullMarked
package io.binrank.internal.report.command;

import org.jspecify.annotations.NullMarked;

/** Design-based rank tests and estimates, for weighted and clustered records (Lumley and Scott 2013). */
@NullMarked
package io.binrank.internal.inference.survey;

import org.jspecify.annotations.NullMarked;

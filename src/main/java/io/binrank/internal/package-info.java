/** What all layers share: limits, and messages that each kind of caller words in its own way. Nothing here or below is API. */
@NullMarked
package io.binrank.internal;

import org.jspecify.annotations.NullMarked;

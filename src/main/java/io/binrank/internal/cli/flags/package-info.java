/** The flags of each command, the groups of flags that commands share, and the list of commands. */
@NullMarked
package io.binrank.internal.cli.flags;

import org.jspecify.annotations.NullMarked;

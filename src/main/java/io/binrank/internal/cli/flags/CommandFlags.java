package io.binrank.internal.cli.flags;

import io.binrank.Internal;
import io.binrank.internal.job.Job;
import java.util.List;

/** The flags of a command, which describe a job. They include {@link ExecutionFlags} as a mixin. */
@Internal
public interface CommandFlags {
    /** The job. It fails if the flags do not make sense together. */
    Job job();

    /** The flags of its mixins that it refuses. They are parsed, so that the refusal can say why, but its help leaves them out. */
    default List<String> refused() {
        return List.of();
    }
}

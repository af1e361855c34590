package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.job.ExecutionContext;
import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine.ParameterException;

/** Why a run has no result: its exit status, and a message without any secret. */
record Failure(int status, String message) {
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 1;

    static Failure of(Throwable cause, Vocabulary vocabulary, Secrets secrets) {
        try {
            secrets.collectAmbient(ExecutionContext::submittedHadoopConfiguration);
        } catch (LinkageError withoutHadoop) {
            secrets.collectAmbient(List::of);
        }
        boolean badInput = cause instanceof InputException || cause instanceof ParameterException;
        return new Failure(badInput ? BAD_INPUT : FAILED, secrets.redact(message(cause, vocabulary)));
    }

    private static String message(Throwable cause, Vocabulary vocabulary) {
        if (cause instanceof InputException input) {
            return input.unworded().in(vocabulary);
        } else if (cause instanceof ParameterException usage) {
            return Commands.usageError(usage);
        } else if (cause instanceof IOException) {
            return "The result could not be written: " + cause.getMessage();
        } else if (cause instanceof OutOfMemoryError) {
            return "The driver ran out of memory. Give it more, with BINRANK_OPTS=-Xmx4g or spark-submit --driver-memory 4g.";
        }
        return "The run failed. " + ExceptionUtils.getStackTrace(cause).stripTrailing();
    }
}

package io.binrank.internal.cli;

import io.binrank.Internal;
import io.binrank.internal.Parameter;
import io.binrank.internal.Vocabulary;

/** Words parameters as flags, which are also the keys of job files. */
@Internal
public enum FlagVocabulary implements Vocabulary {
    /** The one instance. */
    INSTANCE;

    @Override
    public String word(Parameter parameter, String value) {
        String flag = switch (parameter) {
            case COMPARE_TEST -> "compare --test";
            case SCORE_COVARIANCE -> "--covariance";
            case GROUP_ORDER -> "--groups";
            case PLANNED_CUTS -> "--cuts";
            case ALL_PAIRS -> "--pairs all";
            default -> "--" + parameter.key();
        };
        return flag + (value.isEmpty() ? "" : " " + value);
    }
}

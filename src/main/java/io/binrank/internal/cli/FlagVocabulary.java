package io.binrank.internal.cli;

import io.binrank.Internal;
import io.binrank.internal.Vocabulary;

/** Words options as flags, which are also the keys of job files. */
@Internal
public enum FlagVocabulary implements Vocabulary {
    /** The one instance. */
    INSTANCE;

    @Override
    public String word(String option, String value) {
        String flag = switch (option) {
            case "compare-test" -> "compare --test";
            case "score-covariance" -> "--covariance";
            case "group-order" -> "--groups";
            case "planned-cuts" -> "--cuts";
            case "all-pairs" -> "--pairs all";
            default -> "--" + option;
        };
        return flag + (value.isEmpty() ? "" : " " + value);
    }
}

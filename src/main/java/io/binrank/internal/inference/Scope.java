package io.binrank.internal.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The part of an analysis that a test applies to.
 *
 * @param label the name of the group, term or response; empty for the other kinds
 */
@Internal
public record Scope(Kind kind, String label) implements Serializable {
    public static final Scope WHOLE = of(Kind.WHOLE);

    /** The kinds of part. */
    public enum Kind {
        WHOLE(""),
        /** The records of one group. */
        GROUP("group"),
        /** The weighted sum of the groups' statistics. */
        WEIGHTED(""),
        /** Fisher's combination of the groups' p-values. */
        FISHER(""),
        /** The records of all groups as one sample. */
        POOLED(""),
        /** The sum of the groups' chi-square statistics. */
        SUM(""),
        /** One variable of a model. */
        TERM("term"),
        /** The table collapsed to two levels at a threshold. */
        THRESHOLD("at"),
        /** One response of a model. */
        RESPONSE("value");

        private final String labelKey;

        Kind(String labelKey) {
            this.labelKey = labelKey;
        }
    }

    public static Scope of(Kind kind) {
        return new Scope(kind, "");
    }

    /** Whether it is a single group, term or response. */
    public boolean isLabelled() {
        return !kind.labelKey.isEmpty();
    }

    /** The keys and values that stand for it in a result, in order, such as {@code scope: group} and {@code group: 2}. */
    public Map<String, String> fields() {
        Map<String, String> fields = new LinkedHashMap<>();
        if (kind != Kind.WHOLE) {
            fields.put("scope", kind.name().toLowerCase(Locale.ROOT));
        }
        if (isLabelled()) {
            fields.put(kind.labelKey, label);
        }
        return fields;
    }

    /** The scope's title, such as "group 2", "weighted" or a term's name; empty for the whole analysis. */
    public String title() {
        return kind == Kind.TERM || kind == Kind.RESPONSE ? label : String.join(" ", fields().values());
    }
}

package io.binrank;

/**
 * A warning or a note, as the JSON result lists it under {@code notices}.
 *
 * @param code names the kind of event, and stays the same in later releases; docs/notices.md lists the codes
 * @param text a plain sentence, whose wording may change
 */
public record Notice(String code, Level level, String text) {
    /** How much attention a notice needs. */
    public enum Level {
        /** Something that the user should act on. */
        WARNING,
        /** Something that was detected or decided on the user's behalf. */
        NOTE
    }
}

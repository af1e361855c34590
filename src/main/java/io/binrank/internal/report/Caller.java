package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.Notice;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import java.util.List;
import java.util.stream.Stream;

/**
 * Who gets a report, and what they were told while it was made.
 *
 * @param command the name of the command that they ran
 * @param vocabulary words the options that messages name
 * @param runWarnings the warnings on the job file, on a run record that is repeated, and on a sample of the input
 * @param preparation sentences on what was done to the records before they were counted
 */
@Internal
public record Caller(
        String command,
        Vocabulary vocabulary,
        List<Message> notes,
        List<Message> runWarnings,
        List<String> preparation) {
    /** The version of the JSON result. It rises only if a key changes its meaning. */
    public static final int FORMAT_VERSION = 1;

    private static final String ELSEWHERE = "This depends on the input's files. Standard error has its text.";

    /** A message as a notice for one kind of caller. */
    public static Notice notice(Message message, Notice.Level level, Vocabulary vocabulary) {
        assert !message.code().isEmpty() : "A warning or note needs a code: " + message.template();
        return new Notice(message.code().isEmpty() ? "other" : message.code(), level, message.in(vocabulary));
    }

    /** A notice as results and run records have it. */
    public static Json json(Notice notice) {
        return new Json()
                .put("code", notice.code())
                .put("level", Phrases.key(notice.level()))
                .put("text", notice.text());
    }

    /** Whether a code is that of a warning on the input's rows, which saved counts of the same rows would not give. It is no part of a result. */
    public static boolean isOnRows(String code) {
        return code.startsWith("sample-") || code.startsWith("rows-");
    }

    /** The texts of the warnings on the input's rows. A masked one has none of the data's values. */
    public Stream<String> warningsOnRows(boolean masked) {
        return runWarnings.stream()
                .filter(warning -> isOnRows(warning.code()))
                .map(warning -> shown(warning, masked).in(vocabulary));
    }

    private static Message shown(Message runWarning, boolean masked) {
        return masked && isOnRows(runWarning.code()) ? runWarning.masked() : runWarning;
    }

    /** The keys with which every result starts. */
    public Json header() {
        return new Json().put("format_version", FORMAT_VERSION).put("command", command);
    }

    /** The notes, and then the warnings, each once. A note with several findings is listed under each code. If counts are suppressed, the notes and the warnings on rows lose their figures. */
    public Stream<Notice> notices(Stream<Message> warnings, boolean suppressed) {
        return Stream.concat(
                        notes.stream().flatMap(note -> {
                            Notice whole = notice(suppressed ? note.masked() : note, Notice.Level.NOTE, vocabulary);
                            return Stream.concat(
                                    Stream.of(whole),
                                    note.codes().map(code -> new Notice(code, whole.level(), whole.text())));
                        }),
                        Stream.concat(runWarnings.stream().map(warning -> shown(warning, suppressed)), warnings)
                                .distinct()
                                .map(warning -> notice(warning, Notice.Level.WARNING, vocabulary)))
                .distinct();
    }

    /**
     * Notices as the JSON result has them. A result names no path, so a note on the input's files keeps only its code. The same rows in another
     * layout give the same result, so a notice on the layout, or on a sample that depends on it, is left out.
     */
    public static Stream<Json> inResult(Stream<Notice> notices) {
        return notices.filter(notice -> !notice.code().startsWith("layout-") && !isOnRows(notice.code()))
                .map(notice -> notice.code().startsWith("input-")
                        ? new Notice(notice.code(), notice.level(), ELSEWHERE)
                        : notice)
                .distinct()
                .map(Caller::json);
    }
}

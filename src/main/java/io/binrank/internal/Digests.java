package io.binrank.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.Internal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Fingerprints of text. */
@Internal
public final class Digests {
    private Digests() {}

    /** The SHA-256 digest of the text in UTF-8. */
    public static byte[] sha256(String text) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every Java runtime has SHA-256", e);
        }
    }
}

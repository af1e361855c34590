package io.binrank.internal.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * An object in transit, held as bytes of Java serialization. The submitter may have chosen Kryo, which cannot handle Java
 * records, and binrank does not override the submitter's settings.
 */
final class Payload<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;
    private transient @Nullable T shared;

    Payload(T value) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        bytes = buffer.toByteArray();
    }

    @SuppressWarnings("unchecked")
    T get() {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("The driver and an executor run different builds of binrank", e);
        }
    }

    /** The object, deserialized once and shared, as a broadcast is by the tasks of an executor. Callers must not change it. */
    synchronized T shared() {
        shared = shared != null ? shared : get();
        return shared;
    }
}

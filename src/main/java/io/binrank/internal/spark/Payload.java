package io.binrank.internal.spark;

import io.binrank.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Turns objects into bytes of Java serialization, and back. Whatever Spark stores, shuffles, broadcasts or collects must be such bytes.
 * Spark's own serializer may be Kryo, which cannot handle records. It also finds classes through a loader that need not know a jar which was added to a running session.
 */
final class Payload {
    private Payload() {}

    static byte[] of(@Nullable Object value) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return buffer.toByteArray();
    }

    /** The object, made of this copy of binrank's classes. A caller's own classes, such as custom scores, come from the thread's loader. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <T> T open(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                try {
                    return super.resolveClass(type);
                } catch (ClassNotFoundException notOurs) {
                    return Class.forName(
                            type.getName(), false, Thread.currentThread().getContextClassLoader());
                }
            }
        }) {
            return (T) in.readObject();
        } catch (ClassNotFoundException e) {
            throw InputException.of(
                    "The class %s is not known to every executor and to the calling thread. Give its jar to spark-submit, or add it with ADD JAR.",
                    e.getMessage());
        } catch (IOException e) {
            throw new IllegalStateException("The driver and an executor run different builds of binrank", e);
        }
    }

    /** A broadcast object. The tasks of an executor share one copy, and must not change it. */
    record Shared<T>(Broadcast<byte[]> bytes) implements Serializable {
        private static final Map<byte[], Object> OPENED = new WeakHashMap<>();

        @SuppressWarnings("unchecked")
        T value() {
            byte[] sent = bytes.value();
            synchronized (OPENED) {
                return (T) OPENED.computeIfAbsent(sent, Payload::open);
            }
        }
    }

    /** Objects that stay on the executors' disks once they have been computed. */
    record Stored<T>(JavaRDD<byte[]> bytes) {
        JavaRDD<T> items() {
            return bytes.map(Payload::open);
        }

        void release() {
            bytes.unpersist(false);
        }
    }
}

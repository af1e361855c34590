package io.binrank.internal.aggregate.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The binary encoding of keys and totals between the tasks of one run; it is never stored. It takes booleans, longs, doubles, BigDecimals,
 * strings, enums, lists of strings, arrays of doubles, and records of these.
 */
record WireCodec(BiConsumer<Object, Buffer> writer, Function<ByteBuffer, Object> reader) {
    static final ClassValue<WireCodec> OF = new ClassValue<>() {
        @Override
        protected WireCodec computeValue(Class<?> type) {
            return type.isRecord() ? ofRecord(type) : ofPlain(type);
        }
    };

    /** Bytes that grow as they are written. */
    static final class Buffer {
        private ByteBuffer bytes = ByteBuffer.allocate(64);

        /** The bytes so far, with space for so many more. */
        ByteBuffer reserve(int more) {
            if (bytes.remaining() < more) {
                bytes = ByteBuffer.allocate(2 * bytes.position() + more).put(bytes.flip());
            }
            return bytes;
        }
    }

    private static WireCodec ofPlain(Class<?> type) {
        if (type == long.class || type == Long.class) {
            return new WireCodec((value, out) -> out.reserve(8).putLong((Long) value), ByteBuffer::getLong);
        } else if (type == double.class || type == Double.class) {
            return new WireCodec((value, out) -> out.reserve(8).putDouble((Double) value), ByteBuffer::getDouble);
        } else if (type == boolean.class) {
            return new WireCodec(
                    (value, out) -> out.reserve(1).put((byte) ((Boolean) value ? 1 : 0)), in -> in.get() == 1);
        } else if (type == String.class) {
            return new WireCodec(WireCodec::writeText, WireCodec::readText);
        } else if (type == BigDecimal.class) {
            return new WireCodec(WireCodec::writeText, in -> new BigDecimal(readText(in)));
        } else if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            return new WireCodec(
                    (value, out) -> out.reserve(4).putInt(((Enum<?>) value).ordinal()), in -> constants[in.getInt()]);
        } else if (type == List.class) {
            return new WireCodec((value, out) -> writeTexts((List<?>) value, out), WireCodec::readTexts);
        } else if (type == double[].class) {
            return new WireCodec(
                    (value, out) -> writeNumbers((double[]) value, 0, ((double[]) value).length, out),
                    WireCodec::readNumbers);
        }
        throw new IllegalArgumentException("A key or total cannot have the type " + type);
    }

    private static WireCodec ofRecord(Class<?> type) {
        Method[] accessors = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getAccessor)
                .toArray(Method[]::new);
        Class<?>[] types = Arrays.stream(accessors).map(Method::getReturnType).toArray(Class<?>[]::new);
        WireCodec[] codecs = Arrays.stream(types).map(OF::get).toArray(WireCodec[]::new);
        Constructor<?> constructor = reflectively(() -> type.getDeclaredConstructor(types));
        constructor.setAccessible(true);
        Method.setAccessible(accessors, true);
        return new WireCodec(
                (value, out) -> {
                    for (int i = 0; i < codecs.length; i++) {
                        Method accessor = accessors[i];
                        codecs[i].writer.accept(reflectively(() -> accessor.invoke(value)), out);
                    }
                },
                in -> {
                    Object[] components = new Object[codecs.length];
                    Arrays.setAll(components, i -> codecs[i].reader.apply(in));
                    return reflectively(() -> constructor.newInstance(components));
                });
    }

    private static <T> T reflectively(Callable<T> call) {
        try {
            return call.call();
        } catch (Exception e) {
            throw new IllegalStateException("A record of a state cannot be copied", e);
        }
    }

    private static void writeText(Object text, Buffer out) {
        byte[] bytes = text.toString().getBytes(UTF_8);
        out.reserve(4 + bytes.length).putInt(bytes.length).put(bytes);
    }

    private static String readText(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }

    private static void writeTexts(List<?> texts, Buffer out) {
        out.reserve(4).putInt(texts.size());
        texts.forEach(text -> writeText((String) text, out));
    }

    private static List<String> readTexts(ByteBuffer in) {
        String[] texts = new String[in.getInt()];
        Arrays.setAll(texts, i -> readText(in));
        return List.of(texts);
    }

    static void writeNumbers(double[] numbers, int from, int to, Buffer out) {
        int length = Double.BYTES * (to - from);
        ByteBuffer bytes = out.reserve(Integer.BYTES + length).putInt(to - from);
        bytes.asDoubleBuffer().put(numbers, from, to - from);
        bytes.position(bytes.position() + length);
    }

    private static double[] readNumbers(ByteBuffer in) {
        double[] numbers = new double[in.getInt()];
        in.asDoubleBuffer().get(numbers);
        in.position(in.position() + Double.BYTES * numbers.length);
        return numbers;
    }
}

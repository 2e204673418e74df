package dev.bindex.spark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;

/**
 * A value that travels as bytes, and is unpacked once in each JVM. The engine's types rely on Java serialisation, which
 * a session set to Kryo would bypass.
 */
final class Parcel<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;
    private transient @Nullable T value;

    Parcel(T value) {
        bytes = SerializationUtils.serialize(value);
    }

    synchronized T get() {
        if (value == null) {
            value = unpack();
        }
        return value;
    }

    // Not by SerializationUtils, whose class loader is Spark's and cannot see a job's jars.
    @SuppressWarnings("unchecked")
    private T unpack() {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("The driver and the executors must run the same release of bindex.", e);
        }
    }
}

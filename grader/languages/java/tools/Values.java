package graphgrader;

import java.lang.reflect.Array;
import java.util.*;
import java.util.stream.*;

/** Turns Java's values into JSON. What JSON lacks is an object with one key, its tag. */
final class Values {
    private static final int MOST_MEMBERS = 200_000, DEEPEST = 60;

    private final StringBuilder json = new StringBuilder();
    private int members;

    static String json(Object value) {
        Values writer = new Values();
        writer.write(value, 0);
        return writer.json.toString();
    }

    private void write(Object value, int depth) {
        if (++members > MOST_MEMBERS) {
            throw new Probe.Stop("endless", -1);
        }
        boolean isBuiltIn = value == null || value.getClass().getClassLoader() == null;
        if (value == null || value instanceof Boolean || value instanceof Number && isBuiltIn) {
            json.append(value); // Python reads NaN and Infinity.
        } else if (value instanceof CharSequence && isBuiltIn || value instanceof Character) {
            quote(value.toString());
        } else if (value instanceof Enum<?> constant) {
            quote(constant.name());
        } else if (value instanceof Optional<?> optional) {
            write(optional.orElse(null), depth);
        } else if (value instanceof OptionalInt optional) {
            write(optional.isPresent() ? optional.getAsInt() : null, depth);
        } else if (value instanceof OptionalDouble optional) {
            write(optional.isPresent() ? optional.getAsDouble() : null, depth);
        } else if (depth > DEEPEST || Bridge.graphClass.isInstance(value)) {
            object(value);
        } else if (value instanceof Map<?, ?> map) {
            tag("map", map.entrySet(), depth);
        } else if (value instanceof Map.Entry<?, ?> entry) {
            tag("pair", Arrays.asList(entry.getKey(), entry.getValue()), depth);
        } else if (value instanceof Set<?> set) {
            boolean isOrdered = set.spliterator().hasCharacteristics(Spliterator.ORDERED);
            tag(isOrdered ? "ordered" : "set", set, depth);
        } else if (value.getClass().isArray()) {
            IntStream indices = IntStream.range(0, Array.getLength(value));
            write(indices.mapToObj(i -> Array.get(value, i)), depth);
        } else if (value instanceof Iterable<?> all && (isBuiltIn || all instanceof Collection)) {
            list(all.iterator(), depth); // Another iterable may have more to it than its members.
        } else if (value instanceof BaseStream<?, ?> stream) {
            list(stream.iterator(), depth);
        } else if (value instanceof Iterator<?> iterator) {
            list(iterator, depth);
        } else if (value instanceof Enumeration<?> old) {
            list(old.asIterator(), depth);
        } else {
            object(value);
        }
    }

    private void object(Object value) {
        tag("object", List.of(Bridge.numberOf(value), value.getClass().getName()), 0);
    }

    private void tag(String tag, Iterable<?> members, int depth) {
        json.append("{\"").append(tag).append("\":");
        list(members.iterator(), depth);
        json.append('}');
    }

    private void list(Iterator<?> members, int depth) {
        json.append('[');
        for (String separator = ""; members.hasNext(); separator = ",") {
            json.append(separator);
            write(members.next(), depth + 1);
        }
        json.append(']');
    }

    private void quote(String text) {
        json.append('"');
        for (char c : text.toCharArray()) {
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                json.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
            } else {
                json.append(c);
            }
        }
        json.append('"');
    }
}

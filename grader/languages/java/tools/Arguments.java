package graphgrader;

import java.lang.reflect.*;
import java.util.*;

/** Turns Python's values into arguments. Equal ones are distinct objects, which shows == up. */
@SuppressWarnings("removal")
final class Arguments {
    /** What does not fit is left as it is, for reflection to refuse. */
    static Object[] converted(Object[] given, Executable callee) {
        Type[] types = callee.getGenericParameterTypes();
        Object[] arguments = given.clone();
        for (int i = 0; i < Math.min(given.length, types.length); i++) {
            arguments[i] = converted(given[i], types[i]);
        }
        return arguments;
    }

    private static Object converted(Object value, Type wanted) {
        Class<?> type = erased(wanted);
        if (value instanceof int[] number) {
            return Bridge.object(number[0]);
        } else if (value instanceof Number number) {
            boolean isInt = value instanceof Long && number.longValue() == number.intValue();
            return switch (type.getName()) {
                case "java.lang.String" -> number.toString();
                case "java.lang.Double" -> new Double(number.doubleValue());
                case "java.lang.Float", "float" -> new Float(number.floatValue());
                case "java.lang.Long" -> isInt ? new Long(number.longValue()) : value;
                default -> isInt ? new Integer(number.intValue()) : value;
            };
        } else if (value instanceof String text) {
            boolean isLetter = type == char.class || type == Character.class;
            return isLetter && text.length() == 1 ? (Object) text.charAt(0) : new String(text);
        } else if (value instanceof Object[] members && type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), members.length);
            for (int i = 0; i < members.length; i++) {
                Array.set(array, i, converted(members[i], type.getComponentType()));
            }
            return array;
        } else if (value instanceof Object[] members) {
            Collection<Object> copy = type.isAssignableFrom(ArrayList.class) ? new ArrayList<>()
                    : Set.class.isAssignableFrom(type) ? new LinkedHashSet<>() : new LinkedList<>();
            Arrays.asList(members).forEach(member -> copy.add(converted(member, inner(wanted, 0))));
            return copy;
        } else if (value instanceof Map<?, ?> pairs) {
            Map<Object, Object> map = new LinkedHashMap<>();
            pairs.forEach((key, member) -> map.put(
                    converted(key, inner(wanted, 0)), converted(member, inner(wanted, 1))));
            return map;
        }
        return value;
    }

    private static Type inner(Type type, int index) {
        Type[] given = type instanceof ParameterizedType p ? p.getActualTypeArguments() : null;
        return given != null && index < given.length ? given[index] : Object.class;
    }

    private static Class<?> erased(Type type) {
        return type instanceof ParameterizedType generic ? erased(generic.getRawType())
                : type instanceof GenericArrayType a
                        ? erased(a.getGenericComponentType()).arrayType()
                : type instanceof TypeVariable<?> variable ? erased(variable.getBounds()[0])
                : type instanceof WildcardType any ? erased(any.getUpperBounds()[0])
                : (Class<?>) type;
    }
}

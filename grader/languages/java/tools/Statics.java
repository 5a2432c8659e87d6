package graphgrader;

import java.lang.reflect.*;
import java.util.*;

/** Remembers all that static fields reach, so that each test can start from a fresh program. */
final class Statics {
    private interface Reset {
        void run() throws IllegalAccessException;
    }

    private final List<Reset> resets = new ArrayList<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Object> waiting = new ArrayList<>();

    Statics(List<Class<?>> classes) throws IllegalAccessException {
        for (Class<?> type : classes) {
            rememberFields(type, null);
        }
        for (int i = 0; i < waiting.size(); i++) {
            remember(waiting.get(i));
        }
    }

    /** Without an owner, these are the class's static fields. */
    private void rememberFields(Class<?> type, Object owner) throws IllegalAccessException {
        for (Field field : type.getDeclaredFields()) {
            boolean isStatic = Modifier.isStatic(field.getModifiers());
            if (isStatic == (owner == null) && !field.isSynthetic() && field.trySetAccessible()) {
                Object value = field.get(owner);
                if (!Modifier.isFinal(field.getModifiers())) {
                    resets.add(() -> field.set(owner, value));
                }
                waiting.add(value);
            }
        }
    }

    void restore() throws IllegalAccessException {
        for (Reset reset : resets) {
            reset.run();
        }
    }

    /** Of the JDK's objects, only those that hold a program's data are looked into. */
    private void remember(Object value) throws IllegalAccessException {
        Class<?> type = value == null ? Void.class : value.getClass();
        boolean holdsData = type.isArray() || type.getClassLoader() == Bridge.loader
                || value instanceof StringBuilder || type.getName().startsWith("java.util.");
        if (!holdsData || !seen.add(value)) {
            return;
        }
        if (type.isArray()) {
            int length = Array.getLength(value);
            Object copy = Array.newInstance(type.getComponentType(), length);
            System.arraycopy(value, 0, copy, 0, length);
            resets.add(() -> System.arraycopy(copy, 0, value, 0, length));
        }
        for (Object member : value instanceof Object[] members ? members : new Object[0]) {
            waiting.add(member);
        }
        for (; type != null; type = type.getSuperclass()) {
            rememberFields(type, value);
        }
    }
}

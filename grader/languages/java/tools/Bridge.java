package graphgrader;

import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/**
 * Loads the classes and calls them, for `objects.py`. Objects go by number and answers as JSON,
 * since each crossing from Python costs more than most operations.
 */
public final class Bridge {
    private static final int MOST_PRINTED = 1 << 18;

    public static ClassLoader loader;
    public static Class<?> graphClass = Void.class;
    private static final Map<Integer, Object> objects = new HashMap<>();
    private static final Map<Object, Integer> numbers = new IdentityHashMap<>();
    private static final Map<String, Throwable> uninitialized = new HashMap<>();
    private static final ByteArrayOutputStream printed = new ByteArrayOutputStream() {
        @Override
        public void write(byte[] bytes, int from, int length) {
            super.write(bytes, from, count < MOST_PRINTED ? length : 0);
        }
    };
    private static Statics statics;
    private static int lastNumber, threads, hashesAtStart;
    private static byte[] reserve = new byte[1 << 20]; // For reporting a full heap.

    /** Loads the classes, each in Base64, in place of any earlier ones, and initializes them. */
    public static void load(String[] names, String[] code, URL[] jars, String graph, int hashSeed)
            throws Exception {
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                int at = Arrays.asList(names).indexOf(name);
                if (at < 0) {
                    return name.equals(Probe.class.getName()) ? Probe.class : super.findClass(name);
                }
                byte[] bytes = Base64.getDecoder().decode(code[at]);
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        loader.setDefaultAssertionStatus(true);
        graphClass = graph.isEmpty() ? graphClass : loader.loadClass(graph);
        threads = Thread.activeCount();
        uninitialized.clear();
        Probe.hashes = hashSeed;
        Probe.count = 0;
        Probe.stop = null;
        List<Class<?>> initialized = new ArrayList<>();
        for (String name : names) {
            try {
                initialized.add(Class.forName(name, true, loader));
            } catch (Error error) { // It is the fault of whichever call needs the class.
                Throwable cause = error.getCause() == null ? error : error.getCause();
                uninitialized.put("Could not initialize class " + name, cause);
                Probe.stop = null;
            }
        }
        hashesAtStart = Probe.hashes;
        statics = new Statics(initialized);
    }

    /** Starts a test. No earlier object is used again. */
    public static void begin() throws IllegalAccessException {
        objects.clear();
        numbers.clear();
        statics.restore();
        Probe.hashes = hashesAtStart;
    }

    /**
     * Calls the first overload that takes the arguments, or reads the field. Returns null if none
     * does, or else the value and what was printed, after an "&" if a thread is still running.
     */
    public static String call(Member[] overloads, int target, Object... given) throws Throwable {
        Object self = target == 0 ? null : object(target);
        Probe.count = 0;
        Probe.stop = null;
        printed.reset();
        String answer = null;
        try {
            for (int i = 0; i < overloads.length && answer == null; i++) {
                answer = answerOf(overloads[i], self, given);
            }
        } catch (InvocationTargetException wrapper) {
            answer = thrown(wrapper.getCause());
        } catch (RuntimeException | Error error) { // From an iterator of the student's, or from us.
            StackTraceElement[] trace = error.getStackTrace();
            boolean isOurs = trace.length > 0 && trace[0].getClassName().startsWith("graphgrader.");
            if (isOurs && !(error instanceof Probe.Stop || error instanceof VirtualMachineError)) {
                throw error;
            }
            answer = thrown(error);
        }
        answer = Probe.stop == null ? answer : thrown(Probe.stop);
        if (answer != null && printed.size() > 0) {
            answer += " " + printed.toString(StandardCharsets.UTF_8);
        }
        return answer != null && hasThreads() ? "&" + answer : answer;
    }

    private static String answerOf(Member member, Object self, Object[] given) throws Exception {
        Object value;
        try {
            if (member instanceof Field field) {
                value = field.get(self);
            } else if (member instanceof Method method) {
                value = method.invoke(self, Arguments.converted(given, method));
            } else {
                Constructor<?> constructor = (Constructor<?>) member;
                value = constructor.newInstance(Arguments.converted(given, constructor));
            }
        } catch (IllegalArgumentException mismatch) { // One of the student's would be wrapped.
            return null;
        }
        return Values.json(value);
    }

    /** Returns the JSON of `Thrown` in `objects.py`, with its tag. */
    private static String thrown(Throwable error) {
        if (error instanceof OutOfMemoryError) {
            reserve = null;
        } else if (error instanceof NoClassDefFoundError) {
            error = uninitialized.getOrDefault(error.getMessage(), error);
        }
        List<String> names = new ArrayList<>();
        for (Class<?> type = error.getClass(); type != Object.class; type = type.getSuperclass()) {
            names.add(type.getSimpleName());
        }
        String message;
        try {
            message = Objects.toString(error.getMessage(), "");
        } catch (RuntimeException | Error overridden) {
            message = "";
        }
        int number = error instanceof Probe.Stop stop ? stop.error : -1;
        List<Object> thrown = List.of(names, message, Probe.places(error), number);
        return "{\"thrown\":" + Values.json(thrown) + "}";
    }

    /** Starts or stops watching. Returns what ran until now. */
    public static String watch(boolean isOn) {
        String ran = Values.json(Probe.ran == null ? null : List.copyOf(Probe.ran));
        Probe.ran = isOn ? new LinkedHashSet<>() : null;
        return ran;
    }

    public static boolean hasThreads() {
        return Thread.activeCount() > threads;
    }

    public static Class<?> classOf(int number) {
        return object(number).getClass();
    }

    static Object object(int number) {
        return Objects.requireNonNull(objects.get(number), "the object is of an earlier test");
    }

    static int numberOf(Object value) {
        if (numbers.putIfAbsent(value, lastNumber + 1) == null) {
            objects.put(++lastNumber, value);
        }
        return numbers.get(value);
    }
}

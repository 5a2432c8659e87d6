package graphgrader;

import java.util.*;

/** What the compiled code reports to. A place is its file's number times LINES, plus its line. */
public final class Probe {
    static final int LINES = 1_000_000;
    private static final int MOST_TRACES = 200; // Of one watched call. A stack trace is slow.

    /** Ends a call for a reason of the grader's. The message is the kind of accident. */
    static final class Stop extends Error {
        final int error;

        Stop(String kind, int error) {
            super(kind);
            this.error = error;
        }
    }

    /** The place at which == is to act as equals, or -1 for all. With -2, heaps are reordered. */
    public static int lenient;
    public static long limit;
    /** While a call is watched: each place that ran, followed by its callers', the latest last. */
    static Set<List<Integer>> ran;
    /** It is kept, since the student's code may catch it. */
    static Stop stop;
    static long count;
    static int hashes;

    /** A loop says more of a hang than a method that it calls, so a method is stopped later. */
    public static void enter(int place) {
        reach(place, 2 * limit);
    }

    public static void at(int place) {
        reach(place, limit);
    }

    private static void reach(int place, long limit) {
        if (ran != null) {
            List<Integer> stack = count < MOST_TRACES ? places(new Throwable()) : new ArrayList<>();
            stack.add(0, place);
            ran.remove(stack);
            ran.add(stack);
        }
        if (++count > limit && limit > 0 && stop == null) {
            stop = new Stop("hang", -1);
        }
        if (stop != null) {
            throw stop;
        }
    }

    public static boolean same(int place, Object left, Object right) {
        if (left == right) {
            return true;
        }
        at(place);
        int chosen = lenient;
        lenient = 0; // An equals may come here again, and must then not recurse.
        try {
            return (chosen == place || chosen < 0) && Objects.equals(left, right);
        } finally {
            lenient = chosen;
        }
    }

    public static <T> T reordered(T queue) {
        if (lenient == -2 && queue instanceof PriorityQueue<?> heap) {
            List<?> members = new ArrayList<>(heap);
            heap.clear();
            members.forEach(member -> heap.add(cast(member)));
        }
        return queue;
    }

    public static void exit(int status) {
        throw stop = new Stop("exit", -1);
    }

    public static Error uncompiled(int error) {
        return stop = new Stop("uncompiled", error);
    }

    /** Gives an argument of the assignment's calls whatever type is needed where it stands. */
    @SuppressWarnings("unchecked")
    public static <T> T cast(Object argument) {
        return (T) argument;
    }

    public static int nextHash() {
        return ++hashes * 0x9E3779B1 >>> 1;
    }

    /** Returns the places of the student's frames, the innermost first. */
    static List<Integer> places(Throwable thrown) {
        List<Integer> places = new ArrayList<>();
        for (StackTraceElement frame : thrown.getStackTrace()) {
            String file = frame.getFileName();
            if (file != null && !file.isEmpty() && Character.isDigit(file.charAt(0))) {
                places.add(Integer.parseInt(file) * LINES + Math.max(frame.getLineNumber(), 0));
            }
        }
        return places;
    }
}

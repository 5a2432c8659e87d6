package graphgrader;

import com.sun.source.util.*;
import java.io.*;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Compiles a submission in memory. None of its code runs, and no annotation processor.
 *
 * <p>Standard input has the files' texts, parted by NUL, and the arguments are more options.
 * Standard output gets the JSON of `Compiled` in `compiler.py`.
 */
public final class Build {
    private static final int MOST_ROUNDS = 12;

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    private final Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
    private final JavaFileManager files = new ForwardingJavaFileManager<>(
            compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8)) {
        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject source) {
            return new SimpleJavaFileObject(URI.create("class:///output"), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return classes.computeIfAbsent(name, absent -> new ByteArrayOutputStream());
                }
            };
        }
    };
    private final List<String> options = new ArrayList<>(List.of(
            "-sourcepath", "", "-proc:none", "-g", "-Xmaxerrs", "1000",
            "-XDshould-stop.ifError=FLOW", "-XDstringConcat=inline")); // The default starts slowly.
    private final List<Object> declared = new ArrayList<>(), comparisons = new ArrayList<>();
    private final Salvage salvage = new Salvage(this);
    final List<Unit> units = new ArrayList<>();
    final List<Diagnostic<?>> errors = new ArrayList<>();
    JavacTask task;

    public static void main(String[] options) throws IOException {
        Build build = new Build();
        Collections.addAll(build.options, options);
        String input = new String(System.in.readAllBytes(), StandardCharsets.UTF_8);
        for (String text : input.split("\0", -1)) {
            build.units.add(new Unit(build.units.size(), text));
        }
        if (!build.compile()) {
            build.salvage.noteFirstError();
            build.classes.clear();
        }
        var classes = build.classes.entrySet().stream().map(each -> List.of(
                each.getKey(), Base64.getEncoder().encodeToString(each.getValue().toByteArray())));
        var compiled = List.of(build.salvage.found, build.declared, build.comparisons, classes);
        System.out.println(Values.json(compiled));
    }

    private boolean compile() throws IOException {
        while (!parse(units)) {
            if (!salvage.emptyUnparsedMethod()) {
                return false;
            }
        }
        for (Unit unit : units) {
            declared.addAll(unit.describe(unit.tree.getTypeDecls()));
            Probing.addCounters(unit);
        }
        if (Boolean.getBoolean("listing")) {
            return true;
        }
        for (int round = 0; !analyze(); round++) {
            if (round == MOST_ROUNDS || !salvage.leaveOutErrors()) {
                return false;
            }
        }
        for (Unit unit : units.subList(0, units.size() - 1)) { // The last has only the calls.
            comparisons.addAll(Probing.addComparisons(unit, Trees.instance(task)));
        }
        if (!comparisons.isEmpty() && !analyze()) {
            throw new IllegalStateException("probing a comparison broke the code: " + errors);
        }
        task.generate();
        return errors.isEmpty();
    }

    /** Starts the compiler anew on these units. Says whether they are free of syntax errors. */
    boolean parse(List<Unit> parsed) throws IOException {
        errors.clear();
        task = (JavacTask) compiler.getTask(null, files, this::note, options, null, parsed);
        var trees = task.parse().iterator();
        for (Unit unit : parsed) {
            unit.tree = trees.next();
            unit.positions = Trees.instance(task).getSourcePositions();
        }
        return errors.isEmpty();
    }

    private boolean analyze() throws IOException {
        if (parse(units)) {
            task.analyze();
        }
        return errors.isEmpty();
    }

    private void note(Diagnostic<?> diagnostic) {
        if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
            errors.add(diagnostic);
        }
    }
}

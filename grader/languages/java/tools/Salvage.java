package graphgrader;

import static javax.lang.model.element.Modifier.ABSTRACT;

import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.util.*;
import java.util.regex.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Leaves out the least code that does not compile. Reaching that code throws its error. */
final class Salvage {
    private static final String METHOD_HEAD =
            "(?m)^([ \\t]*)(?!(?:if|else|for|while|do|switch|try|catch|return|new)\\b)"
                    + "\\w[\\w<>\\[\\],.? \\t]*\\([^(){};]*\\)[\\w\\s,.]*\\{";
    private static final String RETURN = "if (true) return"; // As `calls.py` writes it.
    private static final String LACKING = "does.not.override.abstract";
    private static final String NO_VALUE = "void cannot be converted to java.lang.Object";

    /** Each has the shape of `Error` in `compiler.py`. */
    final List<List<Object>> found = new ArrayList<>();

    private final Build build;
    /** The error for which each member was removed, by its name. */
    private final Map<String, Integer> removed = new HashMap<>();
    private final Set<Tree> edited = new HashSet<>();
    private Diagnostic<?> error;
    private Unit unit;
    private long line;
    private String message;

    Salvage(Build build) {
        this.build = build;
    }

    void noteFirstError() {
        turnTo(build.errors.get(0));
        note(false);
    }

    /** The tree is of no use after a lost brace, so methods are told by their indentation. */
    boolean emptyUnparsedMethod() throws IOException {
        turnTo(build.errors.get(0));
        String text = unit.text;
        List<MatchResult> heads = Pattern.compile(METHOD_HEAD).matcher(text).results().toList();
        for (int i = heads.size() - 1; i >= 0; i--) {
            MatchResult head = heads.get(i);
            if (head.end() > error.getPosition() + 1) {
                continue;
            }
            int next = heads.stream().skip(i + 1)
                    .filter(later -> later.group(1).length() <= head.group(1).length())
                    .map(MatchResult::start).findFirst().orElse(text.lastIndexOf('}'));
            int closing = text.indexOf("\n" + head.group(1) + "}", head.end());
            int end = closing >= 0 && closing < next ? text.indexOf('}', closing) + 1 : next;
            unit.replace(head.end(), Math.max(end, head.end()), throwing(found.size()) + "}");
            if (unit.apply()
                    && (build.parse(List.of(unit)) || build.errors.get(0).getLineNumber() > line)) {
                if (error.getPosition() >= end) { // It was noticed only in the next method.
                    line = text.substring(0, end).stripTrailing().lines().count();
                    message = "a closing brace is missing";
                }
                note(false);
                return true;
            }
            unit.text = text;
        }
        build.errors.add(0, error);
        return false;
    }

    /** Edits the code at each error of the last analysis. Says whether anything changed. */
    boolean leaveOutErrors() {
        for (Diagnostic<?> next : build.errors) {
            turnTo(next);
            leaveOut(unit.tree.getImports());
            leaveOut(unit.tree.getTypeDecls());
        }
        return build.units.stream().filter(Unit::apply).count() > 0;
    }

    /** Edits the innermost member that holds the error. Says whether there is one. */
    private boolean leaveOut(List<? extends Tree> members) {
        for (Tree member : members) {
            if (unit.holds(member, error.getPosition())) {
                boolean isInside = member instanceof ClassTree type && leaveOut(type.getMembers());
                if (!isInside && !leaveOutAnnotation(member) && edited.add(member)) {
                    leaveOut(member, (int) error.getPosition());
                }
                return true;
            }
        }
        return false;
    }

    private void leaveOut(Tree member, int at) {
        if (member instanceof ImportTree) {
            note(true); // Whatever needs it has an error of its own.
            unit.replace(unit.start(member), unit.end(member), "");
        } else if (member instanceof ClassTree type && error.getCode().endsWith(LACKING)) {
            addMissingMethods(type);
        } else if (Unit.nameOf(member).startsWith("call$") && message.contains(NO_VALUE)) {
            int keyword = unit.text.lastIndexOf(RETURN, at);
            unit.replace(keyword, keyword + RETURN.length(), "");
        } else if (member instanceof MethodTree method && unit.holds(method.getBody(), at)
                && !method.getBody().toString().contains("Probe.uncompiled(")) {
            String body = Probing.counter("enter", unit, unit.head(method)) + throwing(cause());
            unit.replace(Probing.afterOpening(unit, method, at), unit.end(method) - 1, body);
        } else {
            removed.put(Unit.nameOf(member), cause());
            unit.replace(unit.start(member), unit.end(member), "");
        }
    }

    /** An editor's own, such as @NotNull, changes nothing. A wrong @Override is an error. */
    private boolean leaveOutAnnotation(Tree member) {
        int at = unit.text.lastIndexOf('@', (int) error.getPosition());
        Matcher annotation = Pattern.compile("@[\\w.]+(\\s*\\([^()]*\\))?").matcher(unit.text);
        boolean isUnknown = error.getCode().matches(".*(cant.resolve|doesnt.exist).*")
                && at >= unit.start(member) && annotation.find(at)
                && annotation.end() > error.getPosition();
        if (isUnknown) {
            note(true);
            unit.replace(at, annotation.end(), " ");
        }
        return isUnknown;
    }

    /** An error that comes only from a member that was left out is that member's. */
    private int cause() {
        Matcher symbol = Pattern.compile("symbol: +\\w+ (\\w+)").matcher(message);
        return symbol.find() && removed.containsKey(symbol.group(1))
                ? removed.get(symbol.group(1)) : note(false);
    }

    private void addMissingMethods(ClassTree type) {
        TreePath path = TreePath.getPath(unit.tree, type);
        var owner = (TypeElement) Trees.instance(build.task).getElement(path);
        var elements = build.task.getElements();
        var types = build.task.getTypes();
        var methods = ElementFilter.methodsIn(elements.getAllMembers(owner));
        var own = methods.stream().filter(m -> !m.getModifiers().contains(ABSTRACT)).toList();
        Set<String> added = new HashSet<>();
        for (ExecutableElement method : methods) {
            String name = method.getSimpleName().toString();
            var wanted = (ExecutableType) types.asMemberOf((DeclaredType) owner.asType(), method);
            if (!wanted.getTypeVariables().isEmpty()) { // Erased types override a generic method.
                wanted = (ExecutableType) types.erasure(wanted);
            }
            var head = new StringJoiner(", ", wanted.getReturnType() + " " + name + "(", ")");
            wanted.getParameterTypes().forEach(each -> head.add(each + " p" + head.length()));
            if (own.stream().noneMatch(m -> m == method || elements.overrides(m, method, owner))
                    && added.add(head.toString())) {
                message = owner.getSimpleName() + " lacks the method " + name;
                int number = removed.containsKey(name) ? removed.get(name) : note(false);
                unit.insert(unit.end(type) - 1, ";public " + head + "{" + throwing(number) + "}");
            }
        }
    }

    private void turnTo(Diagnostic<?> next) {
        error = next;
        unit = next.getSource() instanceof Unit source ? source : build.units.get(0);
        line = Math.max(next.getLineNumber(), 0);
        message = next.getMessage(Locale.ROOT);
    }

    private int note(boolean isHarmless) {
        found.add(List.of(unit.number * Probe.LINES + line, message, isHarmless));
        return found.size() - 1;
    }

    private static String throwing(int number) {
        return "throw graphgrader.Probe.uncompiled(" + number + ");";
    }
}

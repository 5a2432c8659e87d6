package graphgrader;

import com.sun.source.tree.*;
import com.sun.source.util.SourcePositions;
import java.net.URI;
import java.util.*;
import javax.tools.SimpleJavaFileObject;

/** One source file: what it declares, and edits to it that keep every line in its place. */
final class Unit extends SimpleJavaFileObject {
    private record Edit(int from, int to, String text) {}

    final int number;
    String text;
    CompilationUnitTree tree;
    SourcePositions positions;
    private final List<Edit> edits = new ArrayList<>();

    /** It is named by its number, so that a stack trace tells apart two files of one name. */
    Unit(int number, String text) {
        super(URI.create("unit:///" + number), Kind.SOURCE);
        this.number = number;
        this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreErrors) {
        return text;
    }

    @Override
    public boolean isNameCompatible(String name, Kind kind) {
        return !name.endsWith("-info");
    }

    int start(Tree node) {
        return (int) positions.getStartPosition(tree, node);
    }

    /** Returns -1 for a node that has no text, such as a default constructor. */
    int end(Tree node) {
        return (int) positions.getEndPosition(tree, node);
    }

    boolean holds(Tree node, long position) {
        return node != null && start(node) <= position && position < end(node);
    }

    /** Returns the file and the line as the one number that {@link Probe} takes. */
    int place(long position) {
        return number * Probe.LINES + (int) tree.getLineMap().getLineNumber(position);
    }

    /** Returns where a declaration goes on after its annotations and modifiers. */
    int head(Tree member) {
        int at = Math.max(start(member), end(modifiersOf(member)));
        return text.length() - text.substring(at).stripLeading().length();
    }

    /** Lists the declarations in the shape of `Member` in `compiler.py`. */
    List<Object> describe(List<? extends Tree> members) {
        List<Object> described = new ArrayList<>();
        for (Tree member : members) {
            List<Tree> types = new ArrayList<>();
            List<? extends Tree> parts = List.of();
            String body = "";
            int head = head(member), last = Math.max(head, end(member) - 1), brace = last;
            if (member instanceof ClassTree type) {
                types.add(type.getExtendsClause());
                types.addAll(type.getImplementsClause());
                parts = type.getMembers();
                brace = text.indexOf('{', head);
            } else if (member instanceof MethodTree method) {
                types.add(method.getReturnType());
                parts = method.getParameters();
                body = Objects.toString(method.getBody(), "");
                brace = body.isEmpty() ? last : start(method.getBody());
            } else if (member instanceof VariableTree variable) {
                types.add(variable.getType());
            } else {
                continue;
            }
            var modifiers = modifiersOf(member).getFlags().stream().map(Object::toString);
            described.add(List.of(
                    member.getKind(), nameOf(member), modifiers, text.substring(head, brace),
                    types.stream().filter(Objects::nonNull).map(Tree::toString).toList(),
                    describe(parts), body, place(start(member)), place(head), place(last)));
        }
        return described;
    }

    private static ModifiersTree modifiersOf(Tree member) {
        return member instanceof MethodTree method ? method.getModifiers()
                : member instanceof ClassTree type ? type.getModifiers()
                : member instanceof VariableTree variable ? variable.getModifiers() : null;
    }

    static String nameOf(Tree member) {
        return member instanceof MethodTree method ? method.getName().toString()
                : member instanceof ClassTree type ? type.getSimpleName().toString()
                : member instanceof VariableTree variable ? variable.getName().toString() : "";
    }

    void insert(int at, String addition) {
        replace(at, at, addition);
    }

    void replace(int from, int to, String replacement) {
        String lineEnds = text.substring(from, to).replaceAll("[^\n]", "");
        edits.add(new Edit(from, to, replacement + lineEnds));
    }

    /** Makes the edits, less any that overlaps an earlier one. Says whether the text changed. */
    boolean apply() {
        edits.sort(Comparator.comparingInt(Edit::from).thenComparingInt(Edit::to));
        StringBuilder edited = new StringBuilder();
        int done = 0;
        for (Edit edit : edits) {
            if (edit.from >= done) {
                edited.append(text, done, edit.from).append(edit.text);
                done = edit.to;
            }
        }
        edits.clear();
        String before = text;
        text = edited.append(text, done, text.length()).toString();
        return !text.equals(before);
    }
}

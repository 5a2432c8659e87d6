package graphgrader;

import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.type.*;

/** Puts calls of {@link Probe} into the source, each on the line that it reports. */
final class Probing {
    // The JVM's own hashes depend on all earlier tests, and with them the order of a HashSet.
    private static final String NUMBERED_HASH = "private transient int hash$; public int hashCode()"
            + "{ return hash$ != 0 ? hash$ : (hash$ = graphgrader.Probe.nextHash()); }";

    /** Counts each entry into a method and each round of a loop, and probes exits and queues. */
    static void addCounters(Unit unit) {
        Set<String> queues = new HashSet<>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree node, Void none) {
                Tree body = node instanceof WhileLoopTree loop ? loop.getStatement()
                        : node instanceof DoWhileLoopTree loop ? loop.getStatement()
                        : node instanceof ForLoopTree loop ? loop.getStatement()
                        : node instanceof EnhancedForLoopTree loop ? loop.getStatement() : null;
                if (body != null) {
                    unit.insert(unit.start(body), "{" + counter("at", unit, unit.start(node)));
                    unit.insert(unit.end(body), "}");
                } else if (node instanceof MethodTree method && method.getBody() != null) {
                    String counter = counter("enter", unit, unit.head(method));
                    unit.insert(afterOpening(unit, method, -1), counter);
                } else if (node instanceof MemberSelectTree && "System.exit".equals("" + node)) {
                    unit.replace(unit.start(node), unit.end(node), "graphgrader.Probe.exit");
                } else if (node instanceof ClassTree type && hasNoHashCode(type)) {
                    unit.insert(unit.end(type) - 1, NUMBERED_HASH);
                } else if (node instanceof VariableTree v && ("" + v).contains("PriorityQueue")) {
                    queues.add(v.getName().toString());
                } else if (node instanceof MemberSelectTree call
                        && queues.contains("" + call.getExpression())
                        && call.getIdentifier().toString().matches("poll|remove|peek")) {
                    unit.insert(unit.start(call), "graphgrader.Probe.reordered(");
                    unit.insert(unit.end(call.getExpression()), ")");
                }
                return super.scan(node, none);
            }
        }.scan(unit.tree, null);
        unit.apply();
    }

    private static boolean hasNoHashCode(ClassTree type) {
        return type.getKind() == Tree.Kind.CLASS && type.getExtendsClause() == null
                && !type.getSimpleName().isEmpty()
                && type.getMembers().stream().map(Unit::nameOf).noneMatch("hashCode"::equals);
    }

    static String counter(String name, Unit unit, int position) {
        return "graphgrader.Probe." + name + "(" + unit.place(position) + ");";
    }

    /** Returns where code may be added: after a this(...) or super(...) without the error. */
    static int afterOpening(Unit unit, MethodTree method, int error) {
        Tree first = method.getBody().getStatements().stream().findFirst().orElse(null);
        boolean isOpening = first instanceof ExpressionStatementTree statement
                && !unit.holds(first, error)
                && statement.getExpression() instanceof MethodInvocationTree call
                && call.getMethodSelect().toString().matches("this|(.*\\.)?super");
        return Math.max(unit.start(method.getBody()) + 1, isOpening ? unit.end(first) : 0);
    }

    /** Probes each == and != that equals could answer otherwise. Returns their places. */
    static List<Integer> addComparisons(Unit unit, Trees trees) {
        List<Integer> places = new ArrayList<>();
        new TreePathScanner<Void, Void>() {
            @Override
            public Void visitBinary(BinaryTree binary, Void none) {
                Tree left = binary.getLeftOperand(), right = binary.getRightOperand();
                boolean isNot = binary.getKind() == Tree.Kind.NOT_EQUAL_TO;
                boolean compares = isNot || binary.getKind() == Tree.Kind.EQUAL_TO;
                boolean isConstant = left instanceof LiteralTree && right instanceof LiteralTree;
                if (compares && !isConstant && hasEquals(left) && hasEquals(right)) {
                    int place = unit.place(unit.end(left));
                    places.add(place);
                    String call = "graphgrader.Probe.same(" + place + ", ";
                    unit.insert(unit.start(left), isNot ? "!" + call : call);
                    unit.replace(unit.end(left), unit.start(right), ", ");
                    unit.insert(unit.end(right), ")");
                }
                return super.visitBinary(binary, none);
            }

            private boolean hasEquals(Tree operand) {
                TypeMirror type = trees.getTypeMirror(new TreePath(getCurrentPath(), operand));
                if (type == null || type.getKind() != TypeKind.DECLARED) {
                    return type != null && type.getKind() == TypeKind.TYPEVAR;
                }
                var members = ((DeclaredType) type).asElement().getEnclosedElements().stream();
                return !operand.toString().equals("this")
                        && members.anyMatch(each -> each.getSimpleName().contentEquals("equals"));
            }
        }.scan(unit.tree, null);
        unit.apply();
        return places;
    }
}

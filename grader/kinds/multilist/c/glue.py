"""The C that is compiled after a student's file, in the student's own types.

An adapter gives every operation one signature for the runtime to call. A spy has the signature of
the function that it watches, and the linker sends each call of that function to it. It hands the
call on to the function, or to its stand-in while there is one.
"""

from collections.abc import Iterator
from dataclasses import replace

from grader.contract.names import key
from grader.kinds.multilist.c.interface import Function, Interface
from grader.kinds.multilist.c.reader import NO_RESULT

_PRELUDE = """
void gg_enter(int), gg_leave(void), gg_leave_allocator(void);
void gg_enter_allocator(int, void *), gg_unwritten(int, const char *, void *);
long long gg_call_stand_in(int, void *, long long, long long);
extern void *gg_stand_ins[];
#if defined __clang__
#define GG_OURS __attribute__((visibility("default"), no_sanitize("kernel-address", "coverage")))
#elif __GNUC__ >= 12
#define GG_OURS __attribute__((visibility("default"), no_sanitize_address, no_sanitize_coverage))
#else
#define GG_OURS __attribute__((visibility("default"), no_sanitize_address))
#endif
"""
_CALLER = "__builtin_return_address(0)"


def spied(interface: Interface) -> list[Function]:
    functions = (*interface.operations.values(), *interface.allocators.values())
    return list({f.name: f for f in functions if _can_spy(f)}.values())


def after_unit(unit: str, interface: Interface) -> str:
    functions = (*interface.operations.values(), *interface.allocators.values())
    parts = [_PRELUDE, *(f"#undef {function.name}" for function in functions)]
    for index, (name, function) in enumerate(interface.operations.items()):
        if function.unit != unit:
            continue
        if _can_spy(function):
            enter = "\n    ".join([f"gg_enter({index});", *_detour(index, function)])
            parts += _spy(function, enter, "gg_leave()")
        if not function.flaw:
            parts += _adapter(name, index, function)
    taken = {function.name for function in interface.operations.values()}
    for name, function in interface.allocators.items():
        if function.unit == unit and _can_spy(function) and function.name not in taken:
            taken.add(function.name)
            enter = f"gg_enter_allocator({2 if 'succ' in name else 1}, {_CALLER});"
            parts += _spy(function, enter, "gg_leave_allocator()")
    return "\n".join([*parts, ""])


def unwritten(interface: Interface) -> str:
    """A body for each function that is used and not written. It ends the call."""
    indexes = {key(f.name): i for i, f in enumerate(interface.operations.values()) if not f.unit}
    bodies = (
        f'void {name}(void) {{ gg_unwritten({indexes.get(key(name), -1)}, "{name}", {_CALLER}); }}'
        for name in interface.undefined
    )
    return "\n".join([_PRELUDE, "void gg_anchor(void) {}", *bodies, ""])


def _can_spy(function: Function) -> bool:
    types = [function.returns, *(kind for kind, _ in function.params)]
    return bool(function.unit) and not function.static and all(types)


def _detour(index: int, function: Function) -> Iterator[str]:
    """The stand-in takes the address of a variable that holds the graph, and gives a record."""
    places = {template: f"gg_{i}" for i, template in enumerate(function.arguments)}
    taken = next((template for template in places if template.endswith("{graph}")), "")
    if not function.fits or taken.startswith("**"):
        return
    graph = places.get(taken, "gg_result")
    addresses = {"&{graph}": graph, "*{graph}": f"&(void *){{(void *)&{graph}}}"}
    yield f"if (gg_stand_ins[{index}]) {{"
    if function.returns != "void":
        yield f"    {function.returns} gg_result;"
        yield "    __builtin_memset((void *)&gg_result, 0, sizeof gg_result);"
    address = addresses.get(taken, f"&{graph}")
    ids = f"{places.get('{0}', 0)}, {places.get('{1}', 0)}"
    yield f"    long gg_made = gg_call_stand_in({index}, (void *){address}, {ids});"
    yield "    gg_leave();"
    if out := places.get("&{out}"):
        yield f"    if ({out}) *(void **){out} = (void *)gg_made;"
    if function.gives == "record":
        yield "    return (void *)gg_made;"
    elif function.gives == "graph":
        yield f"    return {graph};"
    elif function.returns != "void":
        # Whatever else it returns is taken for a sign of success.
        yield "    *(char *)&gg_result = gg_made != 0;"
        yield "    return gg_result;"
    else:
        yield "    return;"
    yield "}"


def _spy(function: Function, enter: str, leave: str) -> Iterator[str]:
    name, gives = function.name, function.returns != "void"
    params = [(kind, f"gg_{i}") for i, (kind, _) in enumerate(function.params)]
    call = f"gg_real_{name}({', '.join(param for _, param in params)})"
    yield f"#pragma weak {name}"
    yield f'static __typeof__({name}) gg_real_{name} __attribute__((alias("{name}")));'
    yield f"GG_OURS {replace(function, name=f'gg_spy_{name}', params=params).heading()} {{"
    yield f"    {enter}"
    yield f"    {function.returns} gg_result = {call};" if gives else f"    {call};"
    yield f"    {leave};"
    yield "    return gg_result;\n}" if gives else "}"


def _adapter(name: str, index: int, function: Function) -> Iterator[str]:
    graph = f"(*({function.graph_type} *)gg_graph)"
    target = {"record": "gg_out = ", "graph": f"{graph} = "}.get(function.gives, "")
    yield f"GG_OURS long long gg_call_{name}(void *gg_graph, long long gg_0, long long gg_1) {{"
    yield f"    {function.record_type or 'void *'} gg_out = (void *){NO_RESULT};"
    if not _can_spy(function):
        yield f"    gg_enter({index});"
    yield f"    {target}{function.call(graph, ['gg_0', 'gg_1'], 'gg_out')};"
    yield "    return (long)gg_out;\n}"

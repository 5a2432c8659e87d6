"""Calls and counterexamples as Python."""

import re
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from grader.contract.call_text import GRAPH, filled_in
from grader.contract.calls import Call, graph_name
from grader.contract.dialect import Dialect
from grader.contract.observation import Experiment, Observation
from grader.contract.outline import Function
from grader.contract.repair import BadSyntax, Clues, Patch
from grader.contract.reproduction import Reproduction
from grader.contract.source import Source
from grader.contract.specification import Specification
from grader.errors import Unloadable
from grader.languages.python import experiments, script_loading
from grader.languages.python import script_parts as parts
from grader.languages.python.functions import functions_in
from grader.sandbox.messages import settings_for


class PythonDialect(Dialect):
    """`module` is the prefix of the student's names in a script, and empty in a report."""

    hints = experiments.HINTS

    @abstractmethod
    def names(self, calls: list[Call]) -> dict[int, str]:
        """Return a variable for the label of each vertex and edge that the calls make."""

    @abstractmethod
    def body(self, example: Reproduction, module: str) -> list[str]:
        """Return a script's calls and assertions."""

    def helpers(self) -> Mapping[str, str]:
        """Return the text of each function that a body may call, callers before callees."""
        return {"raises": parts.RAISES}

    def arguments(self, call: Call, names: dict[int, str]) -> list[str]:
        handles = self.contract.operations[call.op].handles
        values = map(parts.as_written, call.args[handles:])
        return [*(names[label] for label in call.args[:handles]), *values]

    def steps(self, calls: list[Call], module: str = "") -> list[str]:
        names = self.names(calls)
        return self.distinct([self.step(call, names, module) for call in calls])

    def distinct(self, lines: list[str]) -> list[str]:
        """Return the steps so that equal values are distinct objects, if the code can tell."""
        is_sensitive = experiments.compares_identity(self.source.files, lines)
        return parts.with_distinct_objects(lines) if is_sensitive else lines

    def step(self, call: Call, names: dict[int, str], module: str) -> str:
        line, makes = self.expression(call, names, module), self.contract.operations[call.op].makes
        if makes == "graph":
            line = parts.assigned(graph_name(call.on), line)
        elif makes and call.out in names:
            line = parts.assigned(names[call.out], line)
        if call.raises and not module:
            return f"{line}  # must raise {call.raises}"
        return f"{line}  # allocation {call.fail} fails" if call.fail else line

    def signature(self, op: str) -> str:
        operation = self.contract.operations[op]
        params = list(operation.params)
        if operation.call:
            return filled_in(operation.call, params, {})
        for index in range(len(params) - operation.optional, len(params)):
            params[index] += "=..."
        if operation.role != "create":
            methods = any(other.style == "method" for other in self.outline.operations.values())
            params.insert(0, "self" if methods or not self.contract.allocators else "g")
        return f"{self.spelt(op)}({', '.join(params)})"

    def expression(self, call: Call, names: dict[int, str], module: str = "") -> str:
        bound, graph = self.outline.operations[call.op], graph_name(call.on)
        args = self.arguments(call, names)
        if text := self.contract.operations[call.op].call:
            return filled_in(text, args, {**self._spellings(call.op, module), GRAPH: graph})
        if bound.style == "property":
            return f"{graph}.{bound.name}"
        if bound.style == "method":
            return f"{graph}.{bound.name}({', '.join(args)})"
        if self.contract.operations[call.op].role != "create":
            args.insert(0, graph)
        return f"{module}{bound.name}({', '.join(args)})"

    def _spellings(self, op: str, module: str) -> dict[str, str]:
        """Return the student's name for each in the call. What a child says may be no name."""
        return {
            written: f".{name}" if written.startswith(".") else module + name
            for written, name in self.outline.operations[op].spellings.items()
            if name.isidentifier()
        }

    def function_at(self, file: str, line: int) -> Function | None:
        functions = functions_in(file, self.source.files.get(file, ""))
        return next((function for function in functions if function.holds(file, line)), None)

    @classmethod
    def salvage(
        cls, source: Source, assignment: Specification, file: str
    ) -> tuple[Source, list[BadSyntax]]:
        from grader.languages.python.loading import graded_names
        from grader.languages.python.syntax.salvage import salvage

        old, graded = source.files.get(file, ""), graded_names(settings_for(assignment, source, ""))
        text, errors = salvage(file, old, graded)
        if text != old:
            return replace(source, files=source.files | {file: text}), errors
        if not errors:
            return source, []
        is_needed = file == source.main and (assignment.contract.graph_class or not source.others)
        if is_needed or file not in source.modules:
            raise Unloadable(errors[0].message, file, errors[0].line, errors[0].hint) from None
        return _without(source, errors[0]), []

    def patches(self, clues: Clues, applied: Sequence[Patch] = ()) -> Iterator[Patch]:
        from grader.languages.python.repair.ranking import patches

        names = [bound.name.rpartition(".")[2] for bound in self.outline.operations.values()]
        found = patches(self.source.files, clues, applied, names)
        return (patch for patch in found if not self._is_the_courses(patch))

    def _is_the_courses(self, patch: Patch) -> bool:
        """Say whether the course wrote its line, also in a copy that the student has changed."""
        given = (
            x for name, x in self.contract.given.items() if f"/{patch.file}".endswith(f"/{name}")
        )
        is_copied = not patch.missing and any(patch.old.encode() in data for data in given)
        return is_copied or patch.file in self.source.given

    def loading(self) -> tuple[list[str], str]:
        """Return the lines that import the submission, and its name in them."""
        return script_loading.loading(self.source, self.outline)

    def script(self, example: Reproduction) -> str:
        loading, module = self.loading()
        body = self.body(example, f"{module}.")
        needed: list[str] = []
        for name, text in self.helpers().items():
            if re.search(rf"(?<![\w.]){name}\(", "\n".join([*body, *needed])):
                needed.append(f"{text}\n")
        if experiments.uses_sets(self.source.files):
            if self.names(example.calls):
                modules = [module, *(PurePosixPath(file).stem for file in self.source.files)]
                loading.append(parts.NUMBERED_HASHES.format(modules=sorted(set(modules))))
            if any(isinstance(value, str) for call in example.calls for value in call.args):
                body.append(parts.OTHER_ORDERS)
        heading = [*parts.HEADING, f"# {example.message}"]
        return "\n".join([*heading, *loading, "", *needed, *body, parts.PASSED])

    def followed_by(self, script: str, other: str) -> str:
        lines = "".join(f"    {line!r},\n" for line in other.splitlines())
        return script.removesuffix(parts.PASSED) + parts.ANOTHER.format(lines=lines) + parts.PASSED

    def experiments(self, observation: Observation) -> Iterator[Experiment]:
        roles = (self.contract.operations[call.op].role for call in observation.calls[:-1])
        return experiments.experiments(self.source.files, observation, "query" in roles)


def _without(source: Source, error: BadSyntax) -> Source:
    """Leave out a module that cannot be read, so that it costs only its own operations."""
    main, *others = (path for path in (source.main, *source.others) if path != error.file)
    return replace(
        source,
        main=main,
        others=tuple(others),
        files={path: text for path, text in source.files.items() if path != error.file},
        warnings=[f"{error.file} was left out: {error.message}", *source.warnings],
    )

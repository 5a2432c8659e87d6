"""What a compiled file holds, by its symbols and its debug information."""

import os
import posixpath
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from elftools.elf.elffile import ELFFile
from elftools.elf.relocation import RelocationSection

from grader.languages.c.declarations import declaration

SOURCES = "submission"
_QUALIFIERS = ("const", "volatile", "restrict", "atomic")
_INTEGERS = (2, 5, 6, 7, 8)  # DW_ATE_boolean to DW_ATE_unsigned_char, less the floats


class Type(NamedTuple):
    """`base` is "integer", "void", "other" or a struct's name, behind `depth` pointers.

    `spelling` is empty for a type that C has no way to name.
    """

    spelling: str
    base: str
    depth: int = 0
    size: int = 0

    @property
    def is_number(self) -> bool:
        return self.base == "integer" and not self.depth and self.size in (1, 2, 4, 8)


class Member(NamedTuple):
    type: Type
    offset: int


class Struct(NamedTuple):
    spelling: str
    size: int
    members: dict[str, Member]


class Definition(NamedTuple):
    name: str
    returns: Type
    params: list[tuple[Type, str]]
    file: str
    line: int
    unit: str
    static: bool


@dataclass
class Unit:
    """One .c file. `flags` are those that it compiled with, which begin with its `standard`.

    `uses` leads from a symbol to its section, and from a section to what that refers to.
    `declared` has the names of its own functions, variables and typedefs, and `early` those of the
    void functions that had to be declared for it.
    """

    path: str
    standard: list[str]
    flags: list[str]
    early: list[str] = field(default_factory=list)
    exported: set[str] = field(default_factory=set)
    needed: set[str] = field(default_factory=set)
    uses: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    declared: set[str] = field(default_factory=set)
    functions: dict[str, Definition] = field(default_factory=dict)
    structs: dict[str, Struct] = field(default_factory=dict)


def read_unit(unit: Unit, compiled: str) -> Unit:
    with open(compiled, "rb") as stream:
        elf: Any = ELFFile(stream)
        _read_symbols(unit, elf)
        dwarf = elf.get_dwarf_info(follow_links=False)
        for compiled_unit in dwarf.iter_CUs() if dwarf.has_debug_info else ():
            _Declarations(unit, _files(dwarf.line_program_for_CU(compiled_unit))).read(
                compiled_unit.get_top_DIE()
            )
    return unit


def _read_symbols(unit: Unit, elf: Any) -> None:
    sections, names = list(elf.iter_sections()), []
    for symbol in (s for table in elf.iter_sections("SHT_SYMTAB") for s in table.iter_symbols()):
        index = symbol["st_shndx"]
        section = sections[index].name if isinstance(index, int) else ""
        names.append(symbol.name or section)
        unit.uses[names[-1]].add(section)
        if symbol["st_info"]["bind"] != "STB_LOCAL":
            (unit.needed if index == "SHN_UNDEF" else unit.exported).add(symbol.name)
    for table in (section for section in sections if isinstance(section, RelocationSection)):
        owner = sections[table["sh_info"]].name
        if not owner.startswith((".debug", ".eh_frame")):
            unit.uses[owner].update(names[r["r_info_sym"]] for r in table.iter_relocations())


def read_lines(library: str) -> list[tuple[int, str, int]]:
    """Sorted by address: where the code of each line starts. Code that is ours has no file."""
    rows: dict[int, tuple[str, int]] = {}
    with open(library, "rb") as stream:
        elf: Any = ELFFile(stream)
        dwarf = elf.get_dwarf_info(follow_links=False)
        for compiled_unit in dwarf.iter_CUs() if dwarf.has_debug_info else ():
            program = dwarf.line_program_for_CU(compiled_unit)
            files = _files(program)
            for state in filter(None, (entry.state for entry in program.get_entries())):
                if state.end_sequence:
                    rows.setdefault(state.address, ("", 0))
                else:
                    rows[state.address] = (files.get(state.file, ""), state.line)
    return [(address, *rows[address]) for address in sorted(rows)]


def submitted(path: str) -> str:
    """The path inside the submission, or nothing for a file that is not the student's."""
    top, _, rest = os.path.relpath(path or ".").partition("/")
    return rest if top == SOURCES else ""


def _files(program: Any) -> dict[int, str]:
    first = int(program["version"] < 5)
    folders = [b""] * first + list(program["include_directory"])
    return {
        index: submitted(os.fsdecode(posixpath.join(folders[entry.dir_index], entry.name)))
        for index, entry in enumerate(program["file_entry"], first)
    }


def _value(die: Any, attribute: str, otherwise: Any = 0) -> Any:
    found = die.attributes.get(f"DW_AT_{attribute}")
    if found is None:
        return otherwise
    return found.value.decode(errors="replace") if isinstance(found.value, bytes) else found.value


def _tag(die: Any) -> str:
    return str(die.tag).removeprefix("DW_TAG_").removesuffix("_type")


class _Declarations:
    def __init__(self, unit: Unit, files: dict[int, str]) -> None:
        self._unit, self._files = unit, files

    def read(self, top: Any) -> None:
        for die in top.iter_children():
            file = self._files.get(_value(die, "decl_file"), "")
            if file and _tag(die) in ("subprogram", "variable", "typedef"):
                self._unit.declared.add(_value(die, "name", ""))
            if _tag(die) == "subprogram" and _value(die, "low_pc", None) is not None:
                name = _value(die, "name", "")
                params = [
                    (self._type_of(child), _value(child, "name", ""))
                    for child in die.iter_children()
                    if _tag(child) == "formal_parameter"
                ]
                place = file, _value(die, "decl_line")
                static = name not in self._unit.exported
                self._unit.functions[name] = Definition(
                    name, self._type_of(die), params, *place, self._unit.path, static
                )

    def _type_of(self, owner: Any, alias: str = "") -> Type:
        """`alias` is the typedef that this type is known by, which a struct with no tag needs."""
        if "DW_AT_type" not in owner.attributes:
            return Type("void", "void")
        die = owner.get_DIE_from_attribute("DW_AT_type")
        tag, name, size = _tag(die), _value(die, "name", ""), _value(die, "byte_size")
        if tag in _QUALIFIERS:
            return self._type_of(die, alias)
        if tag == "typedef":
            return self._type_of(die, name)._replace(spelling=name)
        if tag == "pointer":
            target = self._type_of(die, alias and f"__typeof__(*({alias})0)")
            pointed = target.spelling or "void" * (target.base == "other")
            spelling = pointed and declaration(pointed, "*")
            return Type(spelling, target.base, target.depth + 1, die.cu["address_size"])
        if tag == "structure":
            return self._struct(die, name, alias)
        if tag == "enumeration" or (tag == "base" and _value(die, "encoding") in _INTEGERS):
            return Type(name if tag == "base" else "int", "integer", 0, size)
        return Type(name if tag == "base" else "", "other", 0, size)

    def _struct(self, die: Any, tag: str, alias: str) -> Type:
        """One with no tag is told by where it is declared, since it may have several typedefs."""
        structs, size = self._unit.structs, _value(die, "byte_size")
        file = self._files.get(_value(die, "decl_file"))
        spelling = f"struct {tag}" if tag else alias
        name = spelling if tag else f"{file}:{_value(die, 'decl_line')}:{size}"
        if name not in structs and not _value(die, "declaration"):
            structs[name] = Struct(spelling, size, {})
            structs[name].members.update(self._members(die, 0))
        return Type(spelling, name, 0, size)

    def _members(self, die: Any, start: int) -> Iterator[tuple[str, Member]]:
        for child in die.iter_children():
            if _tag(child) != "member":
                continue
            offset = start + _value(child, "data_member_location")
            if _value(child, "bit_size"):
                yield _value(child, "name", ""), Member(Type("", "other"), offset)
            elif name := _value(child, "name", ""):
                yield name, Member(self._type_of(child), offset)
            else:
                yield from self._members(child.get_DIE_from_attribute("DW_AT_type"), offset)

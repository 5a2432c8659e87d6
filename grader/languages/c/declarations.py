"""What the build and a counterexample's script both need to know of C."""

# What GCC 14 and Clang 16 turned from warnings into errors is switched off.
LENIENT = (
    "-fcommon", "-fgnu89-inline", "-Wno-implicit-int", "-Wno-implicit-function-declaration",
    "-Wno-int-conversion", "-Wno-incompatible-pointer-types", "-Wno-return-type",
    "-Wno-return-mismatch", "-Wno-declaration-missing-parameter-type",
)  # fmt: skip
NO_RETURN = "ends without return"


def declaration(kind: str, name: str) -> str:
    return f"{kind}{name}" if kind.endswith("*") else f"{kind} {name}".strip()

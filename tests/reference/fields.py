"""Reading the reference's records directly, without its queries."""

from dataclasses import is_dataclass


def linked(record):
    """A leader or trailer and all that follow it."""
    records = []
    while record is not None:
        assert record not in records, "the list is cyclic"
        records.append(record)
        record = record.next
    return records


def snapshot(graph):
    """Every field of every record that `graph` reaches. Records compare by identity."""
    records = {}

    def frozen(value):
        if isinstance(value, set):
            return frozenset(map(frozen, value))
        if isinstance(value, list | tuple):
            return tuple(map(frozen, value))
        if (value is graph or is_dataclass(value)) and value not in records:
            records[value] = {}
            names = value.__slots__ if is_dataclass(value) else vars(value)
            records[value].update({name: frozen(getattr(value, name)) for name in names})
        return value

    frozen(graph)
    return records

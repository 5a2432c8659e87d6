"""Telling a crash from an exit, by a process's exit status."""

import signal

# Windows has no signals: a process that crashes ends with the code of its exception.
# Above these lie the small negative numbers, as from `exit(-1)`.
_WINDOWS_EXCEPTIONS = range(0x80000000, 0xF0000000)
_WINDOWS_NAMES = {
    0xC0000005: "Access violation",
    0xC000001D: "Illegal instruction",
    0xC0000094: "Division by zero",
    0xC00000FD: "Stack overflow",
    0xC0000374: "Heap corruption",
    0xC0000409: "Aborted",
}


def crash_of(status: int) -> str:
    """The cause in words, or "" if the process ended by itself."""
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    if status in _WINDOWS_EXCEPTIONS:
        return _WINDOWS_NAMES.get(status, f"Windows exception 0x{status:08X}")
    return ""

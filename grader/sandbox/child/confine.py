"""Giving up rights for good, with the kernel's own means, before any student code runs."""

import ctypes
import os
import struct
import sys
from collections.abc import Callable
from typing import Any

_PR_SET_PDEATHSIG, _PR_SET_NO_NEW_PRIVS = 1, 38
_SIGKILL = 9
_LANDLOCK_RESTRICT_SELF = 446
_CLONE_THREAD = 0x10000
_FILE_BYTES = 16 << 20

# The column of each processor in the tables below, its audit code, and its seccomp call.
_MACHINES = {"x86_64": (0, 0xC000003E, 317), "aarch64": (1, 0xC00000B7, 277)}
_CLONE, _CLONE3, _FCNTL, _IOCTL = (56, 220), (435, 435), (72, 25), (16, 29)
_SOCKETPAIR, _SOCK_STREAM = (53, 199), 1
_STARTING = {"fork": (57, None), "vfork": (58, None), "execve": (59, 221), "execveat": (322, 281)}
_REFUSED: dict[str, tuple[int | None, int | None]] = {
    # Any network, and the ring that could open one.
    "socket": (41, 198), "socketpair": _SOCKETPAIR, "io_uring_setup": (425, 425),
    # Other processes.
    "kill": (62, 129), "tkill": (200, 130), "tgkill": (234, 131), "rt_sigqueueinfo": (129, 138),
    "rt_tgsigqueueinfo": (297, 240), "pidfd_open": (434, 434), "pidfd_send_signal": (424, 424),
    "ptrace": (101, 117), "process_vm_readv": (310, 270), "process_vm_writev": (311, 271),
    "setpriority": (141, 140), "sched_setaffinity": (203, 122), "sched_setscheduler": (144, 119),
    "sched_setattr": (314, 274), "ioprio_set": (251, 30),
    # Leaving the parent's reach.
    "setsid": (112, 157), "setpgid": (109, 154), "prctl": (157, 167), "unshare": (272, 97),
    "setns": (308, 268),
    # Changes to files that Landlock does not see.
    "chmod": (90, None), "fchmod": (91, 52), "fchmodat": (268, 53), "fchmodat2": (452, 452),
    "chown": (92, None), "fchown": (93, 55), "lchown": (94, None), "fchownat": (260, 54),
    "truncate": (76, 45), "utime": (132, None), "utimes": (235, None), "futimesat": (261, None),
    "utimensat": (280, 88), "setxattr": (188, 5), "lsetxattr": (189, 6), "fsetxattr": (190, 7),
    "removexattr": (197, 14), "lremovexattr": (198, 15), "fremovexattr": (199, 16),
    "setxattrat": (463, 463), "removexattrat": (466, 466),
    # Memory and messages that outlive the process.
    "shmget": (29, 194), "shmat": (30, 196), "msgget": (68, 186), "semget": (64, 190),
    "mq_open": (240, 180), "memfd_create": (319, 279), "add_key": (248, 217), "keyctl": (250, 219),
}  # fmt: skip
_PRLIMIT, _CAPSET = (302, 261), (126, 91)
_SET_OWNER = (8, 15, 0x8901, 0x8902)  # These make the kernel signal a process of one's choice.

_LOAD, _IF_EQUAL, _IF_AT_LEAST, _IF_BITS, _RETURN = 0x20, 0x15, 0x35, 0x45, 0x06
_ALLOW, _EPERM, _ENOSYS = 0x7FFF0000, 0x50001, 0x50026
_Rule = tuple[int, int, int, int]


def confine(
    settings: dict[str, Any],
    *,
    processes: bool = False,
    socket_pairs: bool = False,
    runtime: Callable[[], int] | None = None,
) -> list[str]:
    """Return the protections that now hold. With `processes`, a compiler can still be started.

    `runtime` starts a virtual machine, and returns the megabytes that it set aside for the
    student's data. It runs once its threads will inherit the loss of files and capabilities. Such
    a machine may need `socket_pairs`: two connected streams, which reach nothing else.
    """
    if sys.platform != "linux":
        return []
    on, sizes = [], _open_sizes()
    libc = ctypes.CDLL(None)
    libc.prctl(_PR_SET_PDEATHSIG, _SIGKILL, 0, 0, 0)
    libc.prctl(_PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    ruleset = settings["ruleset"]
    if ruleset is not None and libc.syscall(_LANDLOCK_RESTRICT_SELF, ruleset, 0) == 0:
        os.close(ruleset)
        on += ["files", "environment"]
    machine = _MACHINES.get(os.uname().machine) if sys.maxsize > 2**32 else None
    if machine:
        libc.syscall(_CAPSET[machine[0]], struct.pack("Ii", 0x20080522, 0), bytes(24))
    set_aside = runtime() if runtime else 0
    if sizes is not None and _limit(settings["memory_mb"] - set_aside, sizes):
        on.append("limits")
    if machine:
        column, audit, seccomp = machine
        rules = _filter(column, audit, processes, socket_pairs)
        code = b"".join(struct.pack("HBBI", *rule) for rule in rules)
        buffer = ctypes.create_string_buffer(code)
        program = struct.pack("HP", len(code) // 8, ctypes.addressof(buffer))
        if libc.syscall(seccomp, 1, 1, program) == 0:
            on += ["network", "signals", *([] if processes else ["processes"])]
    return on


def _open_sizes() -> int | None:
    try:
        return os.open("/proc/self/statm", os.O_RDONLY)
    except OSError:
        return None


def _limit(memory_mb: int, sizes: int) -> bool:
    try:
        import resource

        with open(sizes, "rb") as file:
            in_use = int(file.read().split()[0]) * resource.getpagesize()
        for kind, most in (
            (resource.RLIMIT_AS, in_use + (memory_mb << 20)),
            (resource.RLIMIT_FSIZE, _FILE_BYTES),
            (resource.RLIMIT_NOFILE, 256),
            (resource.RLIMIT_CORE, 0),
        ):
            hard = resource.getrlimit(kind)[1]
            most = most if hard == resource.RLIM_INFINITY else min(most, hard)
            resource.setrlimit(kind, (most, most))
    except (ImportError, OSError, ValueError):
        return False
    return True


def _filter(column: int, audit: int, processes: bool, socket_pairs: bool) -> list[_Rule]:
    def refuse_if(value: int, error: int = _EPERM, test: int = _IF_EQUAL) -> list[_Rule]:
        return [(test, 0, 1, value), (_RETURN, 0, 0, error)]

    def allow_if(value: int, test: int = _IF_EQUAL) -> list[_Rule]:
        return [(test, 0, 1, value), (_RETURN, 0, 0, _ALLOW), (_RETURN, 0, 0, _EPERM)]

    def for_call(numbers: tuple[int, int], argument: int, rules: list[_Rule]) -> list[_Rule]:
        load = (_LOAD, 0, 0, 16 + 8 * argument)
        return [(_IF_EQUAL, 0, len(rules) + 1, numbers[column]), load, *rules]

    allow = (_RETURN, 0, 0, _ALLOW)
    rules = [(_LOAD, 0, 0, 4), (_IF_EQUAL, 1, 0, audit), (_RETURN, 0, 0, _EPERM), (_LOAD, 0, 0, 0)]
    rules += refuse_if(0x40000000, test=_IF_AT_LEAST)  # The same calls by their x32 numbers.
    if socket_pairs:
        rules += for_call(_SOCKETPAIR, 1, allow_if(_SOCK_STREAM))
    for numbers in (*_REFUSED.values(), *(() if processes else _STARTING.values())):
        number = numbers[column]
        rules += refuse_if(number) if number is not None else []
    owner = [rule for command in _SET_OWNER for rule in refuse_if(command)]
    rules += for_call(_FCNTL, 1, [*owner, allow]) + for_call(_IOCTL, 1, [*owner, allow])
    rules += for_call(_PRLIMIT, 0, allow_if(0))
    if not processes:
        # clone3 hides its flags from the filter; told that it is absent, libc uses clone.
        rules += refuse_if(_CLONE3[column], _ENOSYS)
        rules += for_call(_CLONE, 0, allow_if(_CLONE_THREAD, _IF_BITS))
    return [*rules, allow]

"""How much mending one submission gets. All bounds are counts, so a grade never rests on time."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from grader.judge.findings import Evidence, Findings
from grader.judge.shrink import LONG

_ALL_TRIES, _TRIES_OF_AN_OPERATION, FEWEST_TRIES = 3200, 2000, 60
_ALL_EDITS, _EDITS_OF_AN_OPERATION = 16, 4
_HANGING_OPERATIONS = 2


@dataclass
class Allowance:
    """What each operation has used up. A try of a long program counts as several.

    `edits` has those that were put in force, also if they were given up again.
    """

    tries: Counter[str] = field(default_factory=Counter)
    edits: Counter[str] = field(default_factory=Counter)

    def tries_for(self, spent: int) -> int:
        """In all, for a search that has already `spent` some: half of what the others leave."""
        return max((_ALL_TRIES - self.tries.total() + spent) // 2, FEWEST_TRIES)

    def has_edit_for(self, op: str, evidence: Evidence, findings: Findings) -> bool:
        if self.edits.total() >= _ALL_EDITS or evidence.bench.runner.patience.is_spent:
            return False
        # Each try of a hang runs to its limit of lines.
        hanging = {fault.op for fault in findings.faults if fault.evidence and fault.evidence.hangs}
        if evidence.hangs and len(hanging - {op}) >= _HANGING_OPERATIONS:
            return False
        # Edit upon edit would only fit each long program in turn.
        is_mended = any(fault.is_mended for fault in findings.at_fault(op))
        if is_mended and len(evidence.calls) > LONG:
            return False
        return self.edits[op] < _EDITS_OF_AN_OPERATION and self.tries[op] < _TRIES_OF_AN_OPERATION

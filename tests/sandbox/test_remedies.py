"""Putting remedies in place is the grader's work, and never a student's hang."""

from grader.sandbox import wire
from grader.sandbox.child.subject import Subject


class Bare(Subject):
    """Notes the progress that the parent would see as each stand-in is made."""

    outline = begin = watching = accident = None

    def __init__(self):
        self._progress, self.seen = [0] * wire.SLOTS, []

    def stand_in(self, op, text):
        self.seen.append(tuple(self._progress))
        return lambda: None


def test_the_clock_starts_again_for_each_stand_in():
    subject = Bare()
    subject.remedy([], [(op, "") for op in "abc"])
    assert len(set(subject.seen)) == 3

"""An assignment after loading, ready to plan from and to grade with."""

from grader.contract.contract import Contract
from grader.contract.specification import Specification


class Assignment(Specification, frozen=True, kw_only=True):
    """Is a specification whose `contract` can also plan, judge, explain and hand out."""

    contract: Contract

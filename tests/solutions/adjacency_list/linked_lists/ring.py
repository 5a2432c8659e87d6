"""Model-written from the handout alone: a circular doubly linked list with a sentinel."""


class Cell:
    __slots__ = ("after", "before", "item", "owner")

    def __init__(self, owner, item):
        self.owner, self.item = owner, item
        self.before = self.after = self

    def unlink(self):
        self.before.after, self.after.before = self.after, self.before
        self.owner.length -= 1


class Ring:
    __slots__ = ("length", "sentinel")

    def __init__(self):
        self.sentinel = Cell(self, None)
        self.length = 0

    def __len__(self):
        return self.length

    def __iter__(self):
        cell = self.sentinel.after
        while cell is not self.sentinel:
            yield cell.item
            cell = cell.after

    def front(self):
        return self.sentinel.after.item

    def push(self, item):
        """Add item at the back, and return its position."""
        cell = Cell(self, item)
        cell.before, cell.after = self.sentinel.before, self.sentinel
        cell.before.after = cell.after.before = cell
        self.length += 1
        return cell

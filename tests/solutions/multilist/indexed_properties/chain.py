"""Model-written from the handout alone: the doubly linked chain that multilist.py uses."""


class Link:
    def __init__(self):
        self.back = None
        self.forward = None

    @property
    def next(self):
        return self.forward


class Chain:
    def __init__(self):
        self.head = None
        self.end = None

    def append(self, link):
        link.back = self.end
        if self.end is None:
            self.head = link
        else:
            self.end.forward = link
        self.end = link

    def remove(self, link):
        if link.back is None:
            self.head = link.forward
        else:
            link.back.forward = link.forward
        if link.forward is None:
            self.end = link.back
        else:
            link.forward.back = link.back
        link.back = link.forward = None

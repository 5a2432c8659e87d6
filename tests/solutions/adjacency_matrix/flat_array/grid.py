"""Model-written from the handout alone: a square grid in one flat list, read as grid[i][j]."""


class Row:
    __slots__ = ("grid", "number")

    def __init__(self, grid, number):
        self.grid, self.number = grid, number

    def __len__(self):
        return self.grid.side

    def __getitem__(self, j):
        return self.grid.cells[self.grid.offset(self.number, j)]

    def __setitem__(self, j, value):
        self.grid.cells[self.grid.offset(self.number, j)] = value


class Grid:
    __slots__ = ("cells", "side")

    def __init__(self, side):
        self.side = side
        self.cells = [None] * side**2

    def __len__(self):
        return self.side

    def __getitem__(self, i):
        if not 0 <= i < self.side:
            raise IndexError(i)
        return Row(self, i)

    def offset(self, i, j):
        if not 0 <= j < self.side:
            raise IndexError(j)
        return i * self.side + j

    def row(self, i, n):
        return slice(i * self.side, i * self.side + n)

    def column(self, j, n):
        return slice(j, n * self.side, self.side)

    def doubled(self):
        bigger = Grid(2 * self.side)
        for i in range(self.side):
            bigger.cells[bigger.row(i, self.side)] = self.cells[self.row(i, self.side)]
        return bigger

    def fold_last_into(self, i, n):
        """Move the last of n rows and columns to place i, and blank where they were."""
        for line in (self.row, self.column):
            self.cells[line(i, n)] = self.cells[line(n - 1, n)]
            self.cells[line(n - 1, n)] = [None] * n

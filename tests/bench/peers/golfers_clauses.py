"""golfers.setc as clauses, with the same solutions."""

from collections.abc import Collection, Sequence
from itertools import combinations, count, pairwise

_TRUE = 1


class GolfersClauses:
    """Meetings have literals of their own, which keeps the clauses few and the nogoods general."""

    def __init__(self, weeks: int, groups: int, size: int, fix_first_week: bool = False) -> None:
        self.clauses = [[_TRUE]]
        self._fresh = count(_TRUE + 1)
        golfers = range(groups * size)
        self._plays = [[self._new(len(golfers)) for _ in range(groups)] for _ in range(weeks)]
        for week in self._plays:
            self._ordered_partition(week)
            for group in week:
                self._exactly(size, group)
        for p, q in combinations(golfers, 2):
            self._meet_at_most_once(p, q)
        for earlier, later in pairwise(self._plays):
            self._bits_leq(earlier[0], later[0])
        if fix_first_week:
            self.clauses += [[self._plays[0][groups - 1 - p // size][p]] for p in golfers]

    @property
    def memberships(self) -> list[int]:
        """The literals that make up a solution. The others are auxiliary."""
        return [plays for week in self._plays for group in week for plays in group]

    def groups(self, true_literals: Collection[int]) -> list[list[list[int]]]:
        return [
            [[p for p, plays in enumerate(group, 1) if plays in true_literals] for group in week]
            for week in self._plays
        ]

    def _new(self, length: int) -> list[int]:
        return [next(self._fresh) for _ in range(length)]

    def _at_most_one(self, literals: Sequence[int]) -> None:
        self.clauses += [[-a, -b] for a, b in combinations(literals, 2)]

    def _ordered_partition(self, week: Sequence[Sequence[int]]) -> None:
        for places in zip(*week, strict=True):
            self.clauses.append(list(places))
            self._at_most_one(places)
        # Of two disjoint sets, the greater is the one with the least element.
        for lesser, greater in pairwise(week):
            self.clauses += [[-plays, *greater[:p]] for p, plays in enumerate(lesser)]

    def _exactly(self, size: int, literals: Sequence[int]) -> None:
        """A sequential counter: `seen[n]` holds if and only if n of the literals so far do."""
        seen = [_TRUE, *[-_TRUE] * (size + 1)]
        for literal in literals:
            before, seen = seen, [_TRUE, *self._new(size + 1)]
            for n in range(1, size + 2):
                self.clauses += [
                    [-before[n], seen[n]],
                    [-before[n - 1], -literal, seen[n]],
                    [-seen[n], before[n], literal],
                    [-seen[n], before[n - 1]],
                ]
        self.clauses += [[seen[size]], [-seen[size + 1]]]

    def _meet_at_most_once(self, p: int, q: int) -> None:
        meetings = self._new(len(self._plays))
        for met, week in zip(meetings, self._plays, strict=True):
            self.clauses += [[-group[p], -group[q], met] for group in week]
        self._at_most_one(meetings)

    def _bits_leq(self, lesser: Sequence[int], greater: Sequence[int]) -> None:
        tied = _TRUE
        for a, b in zip(lesser, greater, strict=True):
            still_tied = next(self._fresh)
            self.clauses += [[-tied, -a, b], [-tied, -a, still_tied], [-tied, b, still_tied]]
            tied = still_tied

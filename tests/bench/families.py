"""The instances on which setc meets other solvers: standard parameters, and seeded generators."""

import random
from typing import Any

from bench.instances import Instance, schedule


def _instance(label: str, family: str, parameters: dict[str, Any]) -> Instance:
    return Instance(label, family, family, tuple(parameters.items()))


def design(v: int, k: int, together: int) -> Instance:
    parameters = {"v": v, "k": k, "lambda": together}
    return _instance(f"design {v},{k},{together}", "block_design", parameters)


def code(bits: int, distance: int, weight: int) -> Instance:
    parameters = {"bits": bits, "distance": distance, "weight": weight}
    return _instance(f"A({bits},{distance},{weight})", "constant_weight_code", parameters)


def cover(towns: int, stations: int, reach: int, costs: range = range(20, 41)) -> Instance:
    """Each station reaches a town in turn, so that none is left out, and others at random."""
    rng, numbers = random.Random(towns * stations), range(1, towns + 1)
    reaches = [{numbers[s % towns], *rng.sample(numbers, reach - 1)} for s in range(stations)]
    parameters = {
        "towns": list(numbers),
        "reach": list(map(sorted, reaches)),
        "cost": rng.choices(costs, k=stations),
    }
    return _instance(f"cover {towns}x{stations}", "cover", parameters)


def packing(items: int, weights: range) -> Instance:
    """Heaviest first, with as many bins on hand as first fit takes."""
    listed = sorted(random.Random(items).choices(weights, k=items), reverse=True)
    capacity, loads = 150, [0] * items
    for weight in listed:
        loads[next(b for b, load in enumerate(loads) if load + weight <= capacity)] += weight
    parameters = {"weight": listed, "capacity": capacity, "available": items - loads.count(0)}
    return _instance(f"packing {items}", "bin_packing", parameters)


def rota(people: int, days: int, needed: list[int]) -> Instance:
    rng, staff = random.Random(people * days), [f"P{number}" for number in range(people)]
    parameters = {
        "staff": staff,
        "days": days,
        "shifts": ["early", "late", "night"],
        "cover": needed,
        "burden": [2, 2, 3],
        "too_soon": [["late", "early"], ["night", "early"], ["night", "late"]],
        "longest_run": 4,
        "days_off": [[p, day] for p in staff for day in rng.sample(range(1, days + 1), days // 7)],
        "shifts_wanted": [],
    }
    return _instance(f"rota {people}x{days}", "rota", parameters)


_SCHEDULES = "4-4-3 5-4-3 5-4-4 4-6-5 5-5-4 5-7-4 4-9-4 7-5-3 6-8-4 10-10-3 5-6-5 7-8-4"
SCHEDULES = [schedule(*map(int, label.split("-"))) for label in _SCHEDULES.split()]
_WIDE_COSTS, _USUAL_WEIGHTS, _LARGE_WEIGHTS = range(1, 101), range(20, 101), range(40, 81)

AGAINST_PEERS = [
    *SCHEDULES,
    *(design(*each) for each in [(7, 3, 2), (9, 3, 1), (10, 4, 2), (11, 5, 2), (13, 3, 1)]),
    *(design(*each) for each in [(16, 4, 1), (16, 6, 2), (15, 5, 2)]),
    *(code(*each) for each in [(7, 4, 3), (8, 4, 3), (8, 4, 4), (9, 4, 3), (10, 4, 3)]),
    *(code(*each) for each in [(9, 4, 4), (10, 4, 4), (10, 6, 5), (11, 6, 4), (12, 6, 4)]),
    *(cover(*each) for each in [(40, 60, 5), (60, 100, 6), (100, 120, 7), (80, 200, 6)]),
    *(cover(*each, _WIDE_COSTS) for each in [(100, 500, 5), (200, 1000, 4), (200, 2000, 8)]),
    *(packing(items, _USUAL_WEIGHTS) for items in (20, 30, 40, 50, 70, 100)),
    *(packing(items, _LARGE_WEIGHTS) for items in (18, 24)),
    *(rota(*each) for each in [(5, 7, [1, 1, 1]), (6, 14, [2, 2, 1]), (8, 14, [2, 2, 1])]),
    *(rota(*each) for each in [(10, 21, [3, 2, 1]), (12, 28, [3, 3, 2]), (20, 28, [5, 5, 3])]),
]

_HARDER = [
    "5-4-3",
    "5-5-4",
    "design 16,6,2",
    "A(10,4,3)",
    "cover 100x120",
    "packing 40",
    "rota 12x28",
]
FOR_TWO_THREADS = [instance for instance in AGAINST_PEERS if instance.label in _HARDER]

"""Elastic-plastic behaviour by other means: in floats, with a possible hinge at each grid point.

It reads a random frame's table itself, and shares no code with the package. Elastic moments are
those of least energy. A history goes in small steps, each of which moves the residual moments as
little as keeps the frame within its limits.
"""

from itertools import pairwise

import numpy as np

from tests.support.oracle import GRID, HOLDS, WAYS, _cross, _line_load, _optimum, _parts

_SIMPSON = np.array([1, *[4, 2] * (len(GRID) // 2 - 1), 4, 1]) / (3 * (len(GRID) - 1))


def _without(entry, *keys):
    return {key: value for key, value in entry.items() if key not in keys}


class Model:
    """Arrays have a row for each grid point, and columns for the constant and the unknown."""

    def __init__(self, table):
        self.table = table
        self.points = {name: np.array(point, float) for name, point in table["nodes"].items()}
        self.edges = [(a, b, m) for m in table["members"] for a, b in pairwise(m["nodes"])]
        lengths = [np.hypot(*(self.points[b] - self.points[a])) for a, b, _ in self.edges]
        members = [member for _, _, member in self.edges]
        pairs = zip(lengths, members, strict=True)
        self.weights = np.concatenate([_SIMPSON * size / m.get("EI", 1) for size, m in pairs])
        self.yields = np.repeat([m["Mp"] != "rigid" for m in members], len(GRID))
        self.shape = np.repeat([float(m.get("shape_factor", 1)) for m in members], len(GRID))
        self.sagging, self.hogging = (
            np.repeat([self._strength(m, word) for m in members], len(GRID), axis=0)
            for word in ("sagging", "hogging")
        )
        equations, moments = self._statics([])
        _, sizes, ways = np.linalg.svd(equations[:, :-2])
        stresses = moments[:, :-2] @ ways[np.sum(sizes > 1e-9) :].T
        roots = np.sqrt(self.weights)[:, None]
        shapes, sizes, _ = np.linalg.svd(stresses * roots, full_matrices=False)
        self.stresses = shapes[:, sizes > 1e-9] / roots  # each of unit energy, and orthogonal

    def _strength(self, member, word):
        given = member["Mp"][word] if isinstance(member["Mp"], dict) else member["Mp"]
        return _parts(0 if given == "rigid" else given, self.table["find"])

    def _statics(self, loads):
        """In terms of the force and couple on each edge at its start, then 1, then the unknown."""
        table = self.table | {"loads": [_without(load, "vary") for load in loads]}
        size, equations, moments = 3 * len(self.edges) + 2, [], []
        net = {name: np.zeros((3, size)) for name in self.points}
        for load in (load for load in table["loads"] if "at" in load):
            for word, given in _without(load, "at").items():
                net[load["at"]][:, -2:] += np.outer(WAYS[word], _parts(given, table["find"]))
        for k, (a, b, member) in enumerate(self.edges):
            step, own = self.points[b] - self.points[a], np.eye(size)[3 * k : 3 * k + 3]
            spread = np.hypot(*step) * _line_load(table, self.points, a, b)
            along = np.outer(GRID, _cross(step, own)) - own[2]
            for shape, load in zip((3 * GRID**2 - GRID**3, GRID**3), spread, strict=True):
                along[:, -2:] += np.outer(shape / 6, _cross(step, load))
            net[a] -= own
            net[b] += [own[0], own[1], -along[-1]]
            net[b][:2, -2:] += spread.mean(axis=0)
            equations += [along[e] for e, n in ((0, a), (-1, b)) if n in member.get("pins", ())]
            moments.append(along)
        for name, rows in net.items():
            held = HOLDS.get(table["supports"].get(name), ())
            equations += [rows[k] for k in range(3) if k not in held]
        return np.array(equations or [np.zeros(size)]), np.concatenate(moments)

    def elastic(self, loads):
        equations, moments = self._statics(loads)
        forces = np.linalg.lstsq(equations[:, :-2], -equations[:, -2:], rcond=1e-10)[0]
        free = moments[:, :-2] @ forces + moments[:, -2:]
        return free - self.stresses @ (self.stresses.T @ (free * self.weights[:, None]))

    def envelope(self, p):
        """The least and greatest moments, for the combinations that are worst at p."""
        least, greatest = 0, 0
        for load in self.table["loads"]:
            moments = self.elastic([load])
            low, high = (_parts(end, "P")[0] for end in load.get("vary", (1, 1)))
            sags = (moments @ (1, p) > 0)[:, None]
            least = least + moments * np.where(sags, low, high)
            greatest = greatest + moments * np.where(sags, high, low)
        return least, greatest

    def shakedown_value(self, near):
        least, greatest = self.envelope(near)
        room = (self.sagging + self.hogging) / self.shape[:, None] - (greatest - least)
        rows = [
            np.hstack(parts)[self.yields]
            for parts in (
                (-self.stresses, self.sagging - greatest),
                (self.stresses, self.hogging + least),
                (0 * self.stresses, room),
            )
        ]
        cost = -1 if self.table["find"] == "P" else 1
        return _optimum([], np.concatenate(rows), self.stresses.shape[1] + 2, cost)

    def follow(self, levels, point, direction, steps=150):
        """The permanent displacement and the energy dissipated, after the dead load and these."""
        elastic = self.elastic(self.table["loads"])
        levers = self.elastic([{"at": point, direction: 1}])[self.yields, 0]
        normals = np.concatenate((-self.stresses[self.yields], self.stresses[self.yields]))
        strengths = np.concatenate((self.sagging[self.yields, 0], self.hogging[self.yields, 0]))
        stress, turned = np.zeros(self.stresses.shape[1]), np.zeros(len(normals))
        for start, end in pairwise([(0, 0), (1, 0), *((1, level) for level in levels)]):
            for load in np.linspace(start, end, steps)[1:]:
                moments = (elastic @ load)[self.yields]
                excess = np.concatenate((moments, -moments)) - strengths - normals @ stress
                rotations = _least_correction(normals, excess)
                stress, turned = stress + normals.T @ rotations, turned + rotations
        return np.concatenate((levers, -levers)) @ turned, strengths @ turned


def _least_correction(normals, excess):
    """The multipliers of the shortest x with normals·x ≥ excess (Lawson and Hanson)."""
    matrix = np.vstack((normals.T, excess))
    target, u, active = np.eye(len(matrix))[-1], np.zeros(len(excess)), []
    for _ in range(200):
        pull = matrix.T @ (target - matrix @ u)
        pull[active] = 0
        if pull.max() < 1e-11:
            break
        active.append(int(pull.argmax()))
        while (z := np.linalg.lstsq(matrix[:, active], target, rcond=None)[0]).min() <= 0:
            now = u[active]
            u[active] = now + (z - now) * np.min(now[z <= 0] / (now - z + 1e-300)[z <= 0])
            active = [k for k in active if u[k] > 1e-15]
        u[:] = 0
        u[active] = z
    return u / (1 - excess @ u)

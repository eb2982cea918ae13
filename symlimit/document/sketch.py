"""A drawing in the making. Labels are placed last, each where it covers nothing."""

from __future__ import annotations

from cmath import rect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, product
from math import floor, pi

from symlimit.document.drawing import (
    BLACK,
    THIN,
    Box,
    Dot,
    Drawing,
    Label,
    Path,
    Pen,
    Shape,
    Spot,
    extent,
    half_size,
)
from symlimit.document.tree import Text

_CLEAR = 0.045
_NEEDS_LEADER = 0.5
_GAPS = (0.1, 0.18, 0.28, 0.4, 0.6, 0.85, 1.2, 1.7, 2.4, 3.4, 5.0, 8.0)
# (gap, turn away from the preferred direction), best first.
_PLACES = sorted(
    product(_GAPS, (k * pi / 8 for k in range(-7, 9))),
    key=lambda place: place[0] + 0.13 * abs(place[1]) + 0.3 * (place[0] > _NEEDS_LEADER),
)
LEADER = Pen(0.25, 0.35)


@dataclass(frozen=True)
class _Wish:
    anchor: Spot
    text: Text
    towards: Spot
    optional: bool


def unit(vector: Spot, otherwise: Spot = 1j) -> Spot:
    return vector / abs(vector) if abs(vector) > 1e-9 else otherwise


class Sketch:
    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._labels: list[Label] = []
        self._wishes: list[_Wish] = []
        self._guides: set[int] = set()
        self._obstacles = _Obstacles()

    def path(
        self,
        points: Sequence[Spot],
        pen: Pen = THIN,
        fill: float | None = None,
        *,
        arrow: bool = False,
        rest: Sequence[Spot] | None = None,
    ) -> None:
        self.shapes.append(Path(points, pen, fill, arrow, rest))
        if pen.width:
            for a, b in pairwise([*points, points[0]] if fill is not None else points):
                self._obstacles.add_segment(a, b)
        if arrow:
            self.reserve(
                Box.around(points[-1] - 0.08 * unit(points[-1] - points[-2]), 0.07 + 0.07j)
            )

    def guide(self, points: Sequence[Spot], pen: Pen) -> None:
        """A line that gives way to labels: it is broken wherever one stands."""
        self._guides.add(len(self.shapes))
        self.shapes.append(Path(points, pen))

    def dot(
        self, centre: Spot, radius: float, fill: float = BLACK, rest: Spot | None = None
    ) -> None:
        self.shapes.append(Dot(centre, radius, fill, rest))
        self.reserve(Box.around(centre, radius * (1 + 1j)))

    def reserve(self, box: Box) -> None:
        self._obstacles.add_box(box)

    def label(self, anchor: Spot, text: Text, towards: Spot, optional: bool = False) -> None:
        """Ask for a label near `anchor`. An optional one is dropped if there is no room nearby."""
        self._wishes.append(_Wish(anchor, text, unit(towards), optional))

    def box(self) -> Box:
        """All that is there so far, with the labels asked for so far in their places."""
        self._place_wishes()
        points = [point for shape in self.shapes for point in extent(shape)]
        return Box.holding(points + [c for label in self._labels for c in label.box.corners])

    def drawing(self) -> Drawing:
        self._place_wishes()
        boxes = [label.box.padded(_CLEAR) for label in self._labels]
        shapes = (
            _around(shape, boxes) if k in self._guides and isinstance(shape, Path) else [shape]
            for k, shape in enumerate(self.shapes)
        )
        return Drawing(tuple(chain.from_iterable(shapes)), tuple(self._labels))

    def _place_wishes(self) -> None:
        wishes, self._wishes = sorted(self._wishes, key=lambda wish: wish.optional), []
        for wish in wishes:
            self._place(wish)

    def _place(self, wish: _Wish) -> None:
        half = half_size(wish.text)
        for gap, turn in _PLACES:
            if wish.optional and gap > _NEEDS_LEADER:
                continue
            way = wish.towards * rect(1, turn)
            near = wish.anchor + gap * way
            # Slide round the box, so that its nearest point stays about `gap` from the anchor.
            side = complex(*(max(-1, min(1, 1.9 * part)) for part in (way.real, way.imag)))
            centre = near + complex(side.real * half.real, side.imag * half.imag)
            box = Box.around(centre, half)
            if self._obstacles.block(box.padded(_CLEAR)):
                continue
            if gap > _NEEDS_LEADER:
                leader = wish.anchor + 0.1 * way, near - 0.06 * way
                if any(label.box.crossing(*leader) for label in self._labels):
                    continue
                self.path(leader, LEADER)
            self._labels.append(Label(centre, wish.text))
            self.reserve(box.padded(0.02))
            return


def _around(guide: Path, boxes: Sequence[Box]) -> list[Shape]:
    """What is left of a line outside the boxes."""
    reach = Box.holding(guide.points).padded(_CLEAR)
    near, lines = [box for box in boxes if box.meets(reach)], [[guide.points[0]]]
    for a, b in pairwise(guide.points):
        done = 0.0
        for enter, leave in sorted(filter(None, (box.crossing(a, b) for box in near))):
            lines[-1] += [a + (b - a) * enter] if enter > done else []
            done = max(done, leave)
            lines.append([a + (b - a) * done])
        lines[-1] += [b] if done < 1 else []
    return [Path(line, guide.pen) for line in lines if len(line) > 1]


class _Obstacles:
    """Segments and boxes, filed by the one-centimetre cells that they reach into."""

    def __init__(self) -> None:
        self._segments: dict[tuple[int, int], list[tuple[Spot, Spot]]] = defaultdict(list)
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)

    @staticmethod
    def _cells(box: Box) -> Iterator[tuple[int, int]]:
        columns = range(floor(box.left), floor(box.right) + 1)
        return product(columns, range(floor(box.bottom), floor(box.top) + 1))

    def add_segment(self, a: Spot, b: Spot) -> None:
        for cell in self._cells(Box.holding((a, b))):
            self._segments[cell].append((a, b))

    def add_box(self, box: Box) -> None:
        for cell in self._cells(box):
            self._boxes[cell].append(box)

    def block(self, box: Box) -> bool:
        return any(
            any(box.meets(other) for other in self._boxes.get(cell, ()))
            or any(box.crossing(a, b) for a, b in self._segments.get(cell, ()))
            for cell in self._cells(box)
        )

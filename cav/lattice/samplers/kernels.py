"""The inner loops of the samplers, compiled. A kernel and its callees share a file, for the sake of numba's cache."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cav.compiling import inline_kernel, numba_kernel

RANDOM, HIGHEST = -1.0, 1 - 2.0**-20
"""What `update_heights` takes as `forced`: nothing, or a draw that picks the highest of some equally likely heights."""


@numba_kernel
def walk_row(
    starts: Any,
    bounds: Any,
    outcomes: Any,
    leaving: Any,
    row: int,
    column_step: int,
    columns: NDArray[np.int64],
    horizontal: int,
    verticals: NDArray[np.int32],
    draws: NDArray[np.float64],
    codes: NDArray[np.int32],
) -> None:
    """Draw the vertices of a row, in the order of `columns`. The first four arguments are a `ChoiceTable`'s."""
    for column in columns:
        choice = starts[row, column * column_step, horizontal, verticals[column]]
        while bounds[choice] <= draws[column]:
            choice += 1
        codes[column] = vertex = outcomes[choice]
        horizontal, verticals[column] = leaving[2 * vertex], leaving[2 * vertex + 1]


@numba_kernel
def exchange_row(
    chances: NDArray[np.float64],
    labels: int,
    west: int,
    verticals: NDArray[np.int32],
    draws: NDArray[np.float64],
    codes: NDArray[np.int32],
) -> None:
    """Draw the vertices of a row for an `ExchangeWalk`."""
    step = int(chances.shape[1] > 1)
    for column in range(len(codes)):
        south = int(verticals[column])
        goes_straight = west != south and draws[column] < chances[int(west > south), column * step]
        codes[column] = 2 * (west * labels + south) + goes_straight
        if not goes_straight:
            west, verticals[column] = south, west


@inline_kernel
def _uniform(key: np.uint64, counter: int) -> float:
    """Return the number at any place of a SplitMix64 stream, in (0, 1). So no draw has to be stored."""
    bits = key + np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12))) + 0.5) * 2.0**-52


@numba_kernel
def update_heights(
    heights: NDArray[np.int32],
    width: int,
    limits: NDArray[np.int32],
    tables: NDArray[np.int64],
    strides: NDArray[np.int64],
    logs: NDArray[np.float64],
    key: np.uint64,
    start: int,
    forced: float,
    trace: NDArray[np.int64],
) -> None:
    """Make a sweep for each line of `trace`, from the time `start` on. The arrays are those of a `HeightLattice`.

    A sweep draws each height from its law given the others, by the inverse of the distribution function. The draw
    depends only on the key, the time and the face. The width is odd, so the faces of one parity share no edge.
    A line of `trace` gets the sum of the heights, and the number of faces that had a choice.
    """
    size, first = len(heights), width + 1
    inner = size - 2 * first
    north, west, east, south = heights[1:], heights[width:], heights[width + 2 :], heights[2 * width + 1 :]
    least_north, least_west, least_east, least_south = limits[0], limits[1], limits[2], limits[3]
    most_north, most_west, most_east, most_south = limits[4], limits[5], limits[6], limits[7]
    lows, highs, open_faces = np.empty(inner, np.int32), np.empty(inner, np.int32), np.empty(inner + 1, np.uint32)
    sums = np.empty(strides[4])
    nw, ne, sw, se = strides[0], strides[1], strides[2], strides[3]
    one, line = np.uint64(1), np.uint64(width)  # Unsigned indices spare numba the test for negative ones.
    for sweep in range(len(trace)):
        choices = np.int64(0)
        for parity in range(2):
            # Few faces have a choice. These loops find them without a branch, and the first two are vectorized.
            for i in range(inner):
                lows[i] = max(
                    max(np.int32(north[i] + least_north[i]), np.int32(west[i] + least_west[i])),
                    max(np.int32(east[i] + least_east[i]), np.int32(south[i] + least_south[i])),
                )
            for i in range(inner):
                highs[i] = min(
                    min(np.int32(north[i] + most_north[i]), np.int32(west[i] + most_west[i])),
                    min(np.int32(east[i] + most_east[i]), np.int32(south[i] + most_south[i])),
                )
            count = np.uint64(0)
            for i in range(parity, inner, 2):
                open_faces[count] = i
                count += np.uint64(lows[np.uint64(i)] < highs[np.uint64(i)])
            choices += np.int64(count)
            for place in open_faces[:count]:
                face = np.uint64(place + first)
                draw = _uniform(key, (start + sweep) * size + np.int64(place)) if forced < 0 else forced
                heights[face] = lows[place]
                # The places in `logs` of the four vertices that have this face to their nw, ne, sw and se.
                a = _log_place(heights, tables, face, line, nw, ne, sw, se)
                b = _log_place(heights, tables, face - one, line, nw, ne, sw, se)
                c = _log_place(heights, tables, face - line, line, nw, ne, sw, se)
                d = _log_place(heights, tables, face - line - one, line, nw, ne, sw, se)
                values, largest = highs[place] - lows[place] + 1, -np.inf
                for k in range(values):
                    sums[k] = (_log(logs, a, k * nw) + _log(logs, b, k * ne)) + (
                        _log(logs, c, k * sw) + _log(logs, d, k * se)
                    )
                    largest = max(largest, sums[k])
                if values == 2:
                    change = sums[1] - sums[0]
                    heights[face] += draw * (1 + (np.exp(change) if change else 1.0)) >= 1
                    continue
                total = 0.0
                for k in range(values):
                    sums[k] = total = total + np.exp(sums[k] - largest)
                for k in range(values - 1):
                    heights[face] += sums[k] <= draw * total
        trace[sweep, 0], trace[sweep, 1] = heights.sum(), choices


@inline_kernel
def _log_place(
    heights: NDArray[np.int32], tables: NDArray[np.int64], face: Any, line: Any, nw: int, ne: int, sw: int, se: int
) -> Any:
    """Return where the weight of the vertex to the south-east of a face is. It is negative if there is no vertex."""
    one = np.uint64(1)
    upper = nw * heights[face] + ne * heights[face + one]
    return tables[face] + upper + sw * heights[face + line] + se * heights[face + line + one]


@inline_kernel
def _log(logs: NDArray[np.float64], place: int, shift: int) -> Any:
    return logs[np.uint64(place + shift)] if place >= 0 else 0.0

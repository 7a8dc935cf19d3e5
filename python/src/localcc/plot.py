"""Pictures of results. Each function draws on ``ax``, or on a new figure, and returns the axes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import scipy.sparse as sp

from ._core.checks import as_floats, as_integer
from ._core.extras import require
from ._core.types import Array
from ._linkage.result import Entities
from ._results.result import Result
from ._results.tradeoff import Tradeoff

__all__ = ["history", "matrix", "profiles", "sweep", "tradeoff"]

_plt = require("matplotlib.pyplot", "localcc.plot")

# Told apart with any common colour blindness.
_COLOURS = {"positive, together": "#4477aa", "error: positive, split": "#cc3311", "error: negative, joined": "#ffbb44"}
_MOST_PIXELS, _MOST_NAMES = 400, 40
_LEAST_PIXELS, _LEAST_OUTLINED = 10, 4  # for a cluster's inside to be seen, and for its outline not to hide it


def _axes(ax: Any, size: tuple[float, float]) -> Any:
    return _plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def _result(result: Any) -> Result:
    result = getattr(result, "result_", result)
    if not isinstance(result, Result):
        raise TypeError(f"expected a result or a fitted estimator, got {type(result).__name__}")
    return result


def _any_result(result: Any) -> Result | Entities:
    return result if isinstance(result, Entities) else _result(result)


def _by_size(result: Result) -> Array:
    return np.argsort(-np.bincount(result.labels), kind="stable")


def _visible(result: Result) -> Array:
    """All clusters if each vertex gets a pixel, and otherwise as many of the largest as can be seen."""
    clusters = _by_size(result)
    if max(len(result._vertices.span(side)) for side in ("rows", "columns")) <= _MOST_PIXELS:
        return clusters
    sizes = np.bincount(result.labels)[clusters]
    seen = np.count_nonzero(sizes * _MOST_PIXELS >= _LEAST_PIXELS * np.cumsum(sizes))
    return clusters if 2 * sizes[:seen].sum() >= sizes.sum() else clusters[:seen]


def _chosen(result: Result, clusters: int | Sequence[int] | None) -> Array:
    if clusters is None:
        return _visible(result)
    if np.ndim(clusters) == 0:
        return _by_size(result)[: as_integer(clusters, "clusters", 1)]
    labels = np.array(
        list(dict.fromkeys(as_integer(label, "a cluster", 0) for label in np.asarray(clusters))), np.int64
    )
    if len(labels) == 0 or labels.max() >= result.n_clusters:
        raise ValueError(f"clusters must hold labels from 0 to {result.n_clusters - 1}, got {clusters}")
    return labels


class _Axis:
    """One side's vertices in some clusters, by default all from the largest, binned into pixels."""

    def __init__(self, result: Result, span: range, clusters: Array | None = None) -> None:
        clusters = _by_size(result) if clusters is None else clusters
        self.labels, self.names = result.labels[span.start : span.stop], result._vertices.shown[span.start : span.stop]
        place = np.full(result.n_clusters, len(clusters))
        place[clusters] = np.arange(len(clusters))
        self.shown = place[self.labels] < len(clusters)
        self.edges = np.r_[0, np.cumsum(np.bincount(self.labels, minlength=result.n_clusters)[clusters])]
        self.order = np.argsort(place[self.labels], kind="stable")[: self.edges[-1]]
        self.size = max(1, min(len(self.order), _MOST_PIXELS))
        self.pixel = np.zeros(len(span), np.int64)
        self.pixel[self.order] = np.arange(len(self.order)) * self.size // max(1, len(self.order))
        # The unlisted pairs of a vertex of size 0 are no errors.
        self.repels = self.shown if result._sizes is None else self.shown & (result._sizes[span.start : span.stop] > 0)
        self.members = sp.csr_array((self.repels * 1.0, (self.pixel, self.labels)), (self.size, result.n_clusters))

    def label(self, axis: Any, title: str, rotation: int) -> None:
        axis.set_label_text(f"{title}, by cluster")
        if len(self.order) <= _MOST_NAMES:
            names = [f"{name!s:.20}" for name in self.names[self.order]]
            axis.set_ticks(np.arange(len(names)) + 0.5, names, fontsize=7, rotation=rotation, parse_math=False)


def _pair_counts(result: Result, rows: _Axis, columns: _Axis) -> Array:
    """For each pixel, the pairs of each kind in _COLOURS."""
    u, v, weights = result._pairs()
    shown = rows.shown[u] & columns.shown[v]
    u, v, weights = u[shown], v[shown], weights[shown]
    together = rows.labels[u] == columns.labels[v]

    def count(which: Array) -> Array:
        cells = rows.pixel[u[which]] * columns.size + columns.pixel[v[which]]
        grid = np.bincount(cells, minlength=rows.size * columns.size).reshape(rows.size, columns.size)
        return grid if result._bipartite else grid + grid.T

    selves = 0 if result._bipartite else np.diag(np.bincount(rows.pixel, rows.repels, rows.size))
    unlisted = (
        (rows.members @ columns.members.T).toarray() - count(together & rows.repels[u] & columns.repels[v]) - selves
    )
    joined = count(together & (weights < 0)) + unlisted * (result.missing > 0)
    return np.stack([count(together & (weights > 0)), count(~together & (weights > 0)), joined], axis=-1)


def _outline(ax: Any, rows: _Axis, columns: _Axis) -> None:
    from matplotlib.collections import PolyCollection

    top, bottom, left, right = rows.edges[:-1], rows.edges[1:], columns.edges[:-1], columns.edges[1:]
    boxes = np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)
    pixels = np.minimum((bottom - top) / max(1, bottom[-1:].sum()), (right - left) / max(1, right[-1:].sum()))
    boxes = boxes[pixels * _MOST_PIXELS >= _LEAST_OUTLINED]
    ax.add_collection(PolyCollection(list(boxes), facecolors="none", edgecolors="black", linewidths=0.6), autolim=False)


def matrix(result: Any, ax: Any = None, clusters: int | Sequence[int] | None = None) -> Any:
    """The matrix ordered by cluster, with its clusters outlined and its errors marked.

    ``clusters`` is how many of the largest to show, or a list of labels. By default it is all
    of them, unless most vertices are in clusters that would be too small to see.

    Past 400 vertices a pixel stands for many pairs: its colour is their mix, and it is
    darker the more of them there are.
    """
    from matplotlib.colors import to_rgb
    from matplotlib.patches import Patch

    result, ax = _result(result), _axes(ax, (6, 6.4))
    chosen = _chosen(result, clusters)
    rows, columns = (_Axis(result, result._vertices.span(side), chosen) for side in ("rows", "columns"))
    counts = _pair_counts(result, rows, columns)
    pairs = counts.sum(axis=-1, keepdims=True)
    mix = counts @ np.array([to_rgb(colour) for colour in _COLOURS.values()]) / np.maximum(pairs, 1)
    faintest = 0.15
    ink = (pairs > 0) * (faintest + (1 - faintest) * np.log1p(pairs) / np.log1p(max(1, pairs.max())))
    extent = (0, max(1, len(columns.order)), max(1, len(rows.order)), 0)
    aspect = "auto" if result._bipartite else "equal"
    ax.imshow(np.clip(1 - ink * (1 - mix), 0, 1), extent=extent, interpolation="nearest", aspect=aspect)
    _outline(ax, rows, columns)
    rows.label(ax.yaxis, "rows" if result._bipartite else "vertices", 0)
    columns.label(ax.xaxis, "columns" if result._bipartite else "vertices", 90)
    handles = [Patch(color=colour, label=name) for name, colour in _COLOURS.items()]
    ax.legend(
        handles=handles,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=3,
        frameon=False,
        fontsize=8,
        columnspacing=1,
    )
    some = f"{len(chosen):,} of " if len(chosen) < result.n_clusters else ""
    ax.set_title(f"{some}{result.n_clusters:,} clusters; {result.objective} {result.value:.6g}", pad=24)
    return ax


def profiles(results: Any, ax: Any = None) -> Any:
    """The errors of several clusterings, each sorted from its worst vertex to its best.

    ``results`` is one result, a list of them, or a dict from a name to a result or to an
    error vector, such as ``localcc.errors(A, labels)`` of another tool's labels.
    """
    if not isinstance(results, Mapping):
        listed = [_any_result(result) for result in (results if isinstance(results, Sequence) else [results])]
        results = {
            f"{i}. {result.objective}, {getattr(result, 'method', 'entities')}": result
            for i, result in enumerate(listed, 1)
        }
    ax, longest = _axes(ax, (6.4, 4)), 0
    for name, given in results.items():
        if isinstance(given := getattr(given, "result_", given), Result):
            span = given._vertices.span(given._side)
            given = given.errors[span.start : span.stop]
        errors = np.sort(as_floats(getattr(given, "errors", given), f"the errors of {name!r}"))[::-1]
        label = f"{name}: worst {errors.max(initial=0):,.6g}, mean {errors.sum() / max(1, len(errors)):,.3g}"
        ax.plot(
            np.arange(1, len(errors) + 1),
            errors,
            drawstyle="steps-mid",
            label=label,
            marker="o",
            markevery=[0] * bool(len(errors)),
        )
        longest = max(longest, len(errors))
    ax.set(xlabel="vertices, from the worst to the best", ylabel="errors", xscale="log" if longest > 200 else "linear")
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False)
    return ax


def history(result: Any, ax: Any = None) -> Any:
    """The value and the lower bound over time."""
    result, ax = _any_result(result), _axes(ax, (6.4, 4))
    values, bounds, seconds = np.array([state[1:] for state in result.history]).T
    ax.step(seconds, values, where="post", marker=".", label=f"value: {result.value:.6g}")
    ax.step(seconds, bounds, where="post", marker=".", label=f"lower bound: {result.lower_bound:.6g}")
    ax.fill_between(seconds, bounds, values, step="post", alpha=0.1)
    ax.set(xlabel="seconds", ylabel=result.objective, xscale="log" if seconds[-1] > 30 * seconds[0] else "linear")
    ax.set_title("proven optimal" if result.optimal else f"gap {result.gap:.1%}")
    ax.legend(frameon=False)
    return ax


def sweep(table: Any, ax: Any = None) -> Any:
    """The frame of :func:`localcc.sweep` by threshold: its accuracy if it has any, and otherwise its counts."""
    if not {"threshold", "entities"} <= set(getattr(table, "columns", ())):
        raise TypeError(f"expected the frame that localcc.sweep returns, got {type(table).__name__}")
    ax, table, judged = _axes(ax, (6.4, 4)), table.sort_values("threshold"), "f1" in table
    curves = {"precision": "precision", "recall": "recall", "f1": "F1"}
    if not judged:
        curves = {"entities": "entities", "alone": "records alone", "largest": "records in the largest"}
    for (column, label), marker in zip(curves.items(), "^vo", strict=True):
        ax.plot(table["threshold"], table[column], marker=marker, label=label)
    if judged and table["f1"].notna().any():
        best = table.iloc[np.nanargmax(table["f1"])]
        ax.set_title(f"best F1 {best['f1']:.3f}, at {best['threshold']:g}")
    ax.set(xlabel="threshold", ylabel="share of pairs" if judged else "count", yscale="linear" if judged else "log")
    ax.legend(frameon=False)
    return ax


def tradeoff(curve: Any, ax: Any = None) -> Any:
    """The curve of :func:`localcc.tradeoff`: the least total found under each worst error."""
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    if not isinstance(curve, Tradeoff):
        raise TypeError(f"expected what localcc.tradeoff returns, got {type(curve).__name__}")
    ax, frame = _axes(ax, (6.4, 4)), curve.to_frame()[::-1]
    ax.plot(frame["worst"], frame["total"], drawstyle="steps-post", marker="o", label="clusterings")
    ax.axvline(curve.lower_bound, color="0.4", linestyle="--", label=f"no worst error is below {curve.lower_bound:.6g}")
    ax.set(xlabel="worst error", ylabel="total error")
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=bool((frame["worst"] % 1 == 0).all()), min_n_ticks=1))
    if least := curve.results[0].total:
        slack = ax.secondary_yaxis("right", (lambda total: total / least - 1, lambda share: least * (1 + share)))
        slack.yaxis.set_major_formatter(PercentFormatter(1))
        slack.set_ylabel("slack")
    ax.legend(frameon=False)
    return ax

"""The automorphisms of a coloured graph, by Sage's partition refinement. The kernel verifies each that it uses."""

from __future__ import annotations

from collections.abc import Sequence


def automorphisms(cells: Sequence[Sequence[int]], edges: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Return generators of the group; none in a Sage that has no graphs."""
    try:
        import sage.graphs.graph  # noqa: F401  (its parts import each other, and load only in this order)
        from sage.graphs.base.dense_graph import DenseGraph
        from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree
    except ImportError:
        return []
    graph = DenseGraph(sum(map(len, cells)))
    for u, v in edges:
        graph.add_arc(u, v)
        graph.add_arc(v, u)
    return search_tree(graph, list(map(list, cells)), lab=False)

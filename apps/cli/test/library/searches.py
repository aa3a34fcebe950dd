"""Answers searches with NetworkX. Reads a JSON list of questions, and prints a list of answers."""

import itertools
import json
import sys

import networkx as nx

# The public one needs SciPy.
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python as pagerank

START = -1


def answer(edges, directed, sources, limit, target, count, weighted):
    graph = (nx.DiGraph if directed else nx.Graph)()
    graph.add_weighted_edges_from((u, v, w if weighted else 1) for u, v, w in edges)
    distances = nx.multi_source_dijkstra_path_length(graph, sources, cutoff=limit)
    ranks = pagerank(graph, personalization=dict.fromkeys(sources, 1), weight=None, tol=1e-13, max_iter=1000)
    joined = nx.DiGraph(graph)
    joined.add_weighted_edges_from((START, source, 0) for source in sources)
    before, _ = nx.dijkstra_predecessor_and_distance(joined, START, cutoff=limit)
    parents = {v: v if v in sources else min(before[v]) for v in distances}
    lengths = []
    if target in distances:
        for path in itertools.islice(nx.shortest_simple_paths(joined, START, target, "weight"), count):
            lengths.append(nx.path_weight(joined, path, "weight"))
    lengths = [length for length in lengths if limit is None or length <= limit]
    return {"distances": distances, "parents": parents, "lengths": lengths, "ranks": ranks}


json.dump([answer(**question) for question in json.load(sys.stdin)], sys.stdout)

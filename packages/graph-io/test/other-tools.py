"""Prints, as JSON, the graphs that NetworkX and igraph read from the files named on the command line."""

import json
import sys
import warnings

import igraph
import networkx as nx

warnings.simplefilter("ignore")


def of_networkx(graph):
    edges = [[str(u), str(v), float(data.get("weight", 1))] for u, v, data in graph.edges(data=True)]
    values = {str(node): data for node, data in graph.nodes(data=True)}
    return {"directed": graph.is_directed(), "ids": list(values), "edges": edges, "values": values}


def of_igraph(graph, name):
    ids = [str(each) for each in graph.vs[name]]
    weights = graph.es["weight"] if "weight" in graph.es.attributes() else [1] * graph.ecount()
    edges = [[ids[u], ids[v], weight] for (u, v), weight in zip(graph.get_edgelist(), weights)]
    # NaN and the empty string are igraph's missing values.
    values = {
        id: {key: value for key, value in vertex.attributes().items() if value == value and value != ""}
        for id, vertex in zip(ids, graph.vs)
    }
    return {"directed": graph.is_directed(), "ids": ids, "edges": edges, "values": values}


def node_link(path):
    with open(path, encoding="utf-8") as file:
        data = json.load(file)
    key = "edges" if "edges" in data else "links"
    try:
        return nx.node_link_graph(data, edges=key)
    except TypeError:
        return nx.node_link_graph(data, link=key)


def cytoscape(path):
    with open(path, encoding="utf-8") as file:
        return nx.cytoscape_graph(json.load(file))


def pajek_by_igraph(path):
    graph = igraph.Graph.Read_Pajek(path)
    return of_igraph(graph, "name" if "name" in graph.vs.attributes() else "id")


def edge_list(path):
    with open(path, encoding="utf-8") as file:
        kind = nx.Graph if "Undirected" in file.readline() else nx.DiGraph
    return nx.read_edgelist(path, create_using=kind, data=[("weight", float)])


READERS = {
    "graphml": {
        "NetworkX": lambda path: of_networkx(nx.read_graphml(path)),
        "igraph": lambda path: of_igraph(igraph.Graph.Read_GraphML(path), "id"),
    },
    "gexf": {"NetworkX": lambda path: of_networkx(nx.read_gexf(path))},
    "gml": {
        "NetworkX": lambda path: of_networkx(nx.read_gml(path)),
        "igraph": lambda path: of_igraph(igraph.Graph.Read_GML(path), "label"),
    },
    "net": {"NetworkX": lambda path: of_networkx(nx.read_pajek(path)), "igraph": pajek_by_igraph},
    "dot": {"NetworkX": lambda path: of_networkx(nx.nx_agraph.read_dot(path))},
    "json": {"NetworkX": lambda path: of_networkx(node_link(path))},
    "cyjs": {"NetworkX": lambda path: of_networkx(cytoscape(path))},
    "txt": {"NetworkX": lambda path: of_networkx(edge_list(path))},
}

found = [
    {"path": path, "tool": tool, "graph": read(path)}
    for path in sys.argv[1:]
    for tool, read in READERS[path.rsplit(".", 1)[1]].items()
]
json.dump(found, sys.stdout)

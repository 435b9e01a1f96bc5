import networkx as nx

import cocycle as cc
from cocycle.gonalities.finite import GraphFinder
from cocycle.search.resources import Resources


def renumbered(graph, random):
    name = random.sample(graph.vertices, len(graph.vertices))
    return cc.Graph([(name[u], name[v]) for u, v in graph.edges], graph.vertices)


def numbered(graph):
    return cc.Graph(nx.convert_node_labels_to_integers(graph).edges, range(len(graph)))


def by_table(graph, r):
    table = cc.brill_noether_table(graph)
    return next((d for d, row in table.items() if max(row) >= r), graph.genus + r)


def finder_of(graph):
    return GraphFinder(graph, Resources())

"""Draws docs/worst-vertex.png."""

import random
from pathlib import Path

import igraph
import matplotlib.pyplot as plt
import networkx as nx

import localcc

graph = nx.Graph(nx.les_miserables_graph().edges)
random.seed(0)
leiden = igraph.Graph.from_networkx(graph).community_leiden("CPM", resolution=0.5, n_iterations=10).membership
result = localcc.cluster(graph)

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4.8), layout="constrained")
localcc.plot.profiles({"Leiden": localcc.errors(graph, leiden), "localcc": result}, left)
left.set_title("Errors of each character in Les Misérables")
localcc.plot.matrix(result, right)
figure.savefig(Path(__file__).resolve().parents[1] / "docs/worst-vertex.png", dpi=90)

"""Clusters Zachary's karate club, and prints the result."""

import networkx as nx

import localcc

club = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
result = localcc.cluster(club)
print(result)
print("labels:", *result.labels)

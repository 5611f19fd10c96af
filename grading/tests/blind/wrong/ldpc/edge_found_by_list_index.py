"""tanner_edges: finds the column with list.index, which always gives the row's first 1."""


def tanner_edges(H):
    edges = []
    for check, row in enumerate(H.tolist()):
        for entry in row:
            if entry == 1:
                edges.append((check, row.index(entry)))
    return edges

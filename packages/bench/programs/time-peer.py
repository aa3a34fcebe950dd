# Times one algorithm of igraph or NetworKit. Takes a task as JSON, and prints the median seconds.
# A method returns the call to time, and a function that puts its result in graphmill's terms.

import array, json, math, statistics, sys, time, warnings

task = json.loads(sys.argv[1])
n, source = task['vertices'], task.get('source')
samples = task.get('samples') and [n * i // task['samples'] for i in range(task['samples'])]
with open(task['edges'], 'rb') as file:
    triples = array.array('i', file.read())
warnings.simplefilter('ignore')


def scaled(values, size):
    return [value / size for value in values]


def length(values):
    return math.sqrt(sum(value * value for value in values))


def spread(others, values):
    found = dict(zip(others, values))
    return [found.get(vertex, 0) for vertex in range(n)]


def two_hops_from_source(neighbours):
    return sorted({far for near in neighbours(source) for far in neighbours(near)} - {source})


def igraph_methods():
    from igraph import Graph

    graph = Graph(n, zip(triples[0::3], triples[1::3]), directed=task['directed'])
    weights = triples[2::3].tolist() if task['weighted'] else None

    def with_reach(values):
        reach = graph.neighborhood_size(order=n, mode='out', mindist=1)
        return [count and value * count / (n - 1) for value, count in zip(values, reach)]

    def similar():
        others = two_hops_from_source(graph.neighbors)
        pairs = [(source, other) for other in others]
        return lambda: graph.similarity_jaccard(pairs=pairs, loops=False), lambda found: spread(others, found)

    def forest():
        return lambda: graph.spanning_tree(weights, return_tree=False), lambda edges: [sum(weights[edge] for edge in edges)]

    return {
        'closeness': lambda: (lambda: graph.closeness(samples, 'out', weights=weights), not samples and with_reach),
        'harmonic': lambda: (lambda: graph.harmonic_centrality(samples, 'out', normalized=False), not samples and list),
        'eigenvector': lambda: (graph.eigenvector_centrality, lambda found: scaled(found, length(found))),
        'hits': lambda: (graph.authority_score, lambda found: scaled(found, sum(found))),
        'kcore': lambda: (graph.coreness, list),
        'similar': similar,
        'toposort': lambda: (graph.topological_sorting, None),
        'spanning-forest': forest,
    }


def networkit_methods():
    import networkit as nk, numpy

    nk.setNumberOfThreads(task['threads'])
    sources, targets, weights = numpy.frombuffer(triples, numpy.int32).reshape(-1, 3).T
    ends = (sources.astype(numpy.uint64), targets.astype(numpy.uint64))
    graph = nk.GraphFromCoo((weights.astype(float), ends), n, task['weighted'], task['directed'])
    centrality = nk.centrality

    def scores(Method, *settings, factor=1):
        return lambda: Method(graph, *settings).run(), lambda found: [factor * each for each in found.scores()]

    def searches():
        return lambda: nk.distance.SPSP(graph, samples).run(), None

    def similar():
        others = two_hops_from_source(graph.iterNeighbors)
        pairs = [(source, other) for other in others]
        find = lambda: nk.linkprediction.JaccardIndex(graph).runOn(pairs)
        return find, lambda found: spread([sum(pair) - source for pair, _ in found], [value for _, value in found])

    return {
        'closeness': searches if samples else lambda: scores(centrality.Closeness, True, centrality.ClosenessVariant.GENERALIZED),
        'harmonic': searches if samples else lambda: scores(centrality.HarmonicCloseness, False),
        # It stops by the change in the eigenvalue, which settles long before the vector does.
        'eigenvector': lambda: scores(centrality.EigenvectorCentrality, 1e-12),
        # Its recurrence adds 1 to each neighbour's score, which a huge constant makes negligible.
        'katz': lambda: scores(centrality.KatzCentrality, task['alpha'], 1e12, 1e12 * 1e-9, factor=task['length']),
        'kcore': lambda: scores(centrality.CoreDecomposition),
        'similar': similar,
        'toposort': lambda: (lambda: nk.graphtools.topologicalSort(graph), None),
        'spanning-forest': lambda: (lambda: nk.graph.KruskalMSF(graph).run(), lambda found: [found.getTotalWeight()]),
    }


methods = igraph_methods() if task['peer'] == 'igraph' else networkit_methods()
call, convert = methods[task['algorithm']]()
seconds = []
while len(seconds) < task['trials'] and sum(seconds) < task['seconds']:
    start = time.perf_counter()
    found = call()
    seconds.append(time.perf_counter() - start)
values = convert(found) if convert and task['answers'] else None
finite = values and [value if math.isfinite(value) else None for value in values]
print(json.dumps({'seconds': statistics.median(seconds), 'values': finite}))

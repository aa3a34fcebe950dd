// igraph, through a Python that has it. It runs on one thread.

import { existsSync } from 'node:fs'
import { writeLines } from '../files.js'
import type { Lab } from '../lab.js'
import type { PeerGraph } from './peer-graph.js'
import { pythonWith } from './python.js'

/** The base class's methods return a plain list, and so spend least time in Python. */
const SCRIPT = `
import igraph, json, random, statistics, sys, time
method, path, vertices, directed, trials = sys.argv[1:]
random.seed(1)
graph = igraph.Graph.Read_Edgelist(path, directed=directed == 'true')
graph.add_vertices(int(vertices) - graph.vcount())
find = {
    'scc': lambda: igraph.GraphBase.connected_components(graph, mode='strong'),
    'leiden': lambda: graph.community_leiden('modularity', n_iterations=2).membership,
    'louvain': lambda: igraph.GraphBase.community_multilevel(graph),
}[method]
seconds = []
for _ in range(int(trials)):
    start = time.perf_counter()
    groups = find()
    seconds.append(time.perf_counter() - start)
modularity = None if method == 'scc' else graph.modularity(groups)
print(json.dumps({'seconds': statistics.median(seconds), 'modularity': modularity}))
`

export class Igraph {
  private constructor(
    private readonly lab: Lab,
    private readonly python: string,
  ) {}

  static async find(lab: Lab): Promise<Igraph | undefined> {
    const python = await pythonWith(lab, 'igraph')
    return python === undefined ? undefined : new Igraph(lab, python)
  }

  async run(
    method: 'scc' | 'leiden' | 'louvain',
    graph: PeerGraph,
    trials = 1,
  ): Promise<{ seconds: number; modularity: number }> {
    const vertices = graph.lists('out').offsets.length - 1
    const args = [method, this.fileOf(graph), vertices, graph.directed, trials].map(String)
    return JSON.parse((await this.lab.execute([this.python, '-c', SCRIPT, ...args])).output)
  }

  private fileOf(graph: PeerGraph): string {
    const name = `${graph.name}.pairs`
    if (existsSync(this.lab.path(name))) return name
    const { offsets, targets } = graph.lists('out')
    let [source, arc] = [0, -1]
    writeLines(this.lab, name, graph.directed ? targets.length : targets.length / 2, () => {
      do for (arc++; arc >= offsets[source + 1]; ) source++
      while (!graph.directed && targets[arc] < source)
      return `${source} ${targets[arc]}`
    })
    return name
  }
}

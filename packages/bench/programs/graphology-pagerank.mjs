// PageRank from an undirected edge list, as a user of graphology would write it.

import { createReadStream } from 'node:fs'
import { createRequire } from 'node:module'
import { createInterface } from 'node:readline'

const [graphology, metric, file, rounds] = process.argv.slice(2)
const [{ UndirectedGraph }, pagerank] = [graphology, metric].map(createRequire(import.meta.url))

const graph = new UndirectedGraph()
for await (const line of createInterface({ input: createReadStream(file) })) {
  const [source, target] = line.split(' ')
  graph.mergeEdge(source, target)
}
// It scales its tolerance by n, so only 0 gives a known number of rounds. It then throws after the last.
try {
  pagerank(graph, { maxIterations: Number(rounds), tolerance: 0, getEdgeWeight: null })
} catch (error) {
  if (!/failed to converge/.test(error.message)) throw error
}
process.stdout.write(JSON.stringify({ vertices: graph.order, edges: graph.size }))

// Ligra's own experiment: a search that always pushes, always pulls, or chooses in each round.

import { bars, figureOf, ratioOf } from '../figures.js'
import { writeLines } from '../files.js'
import { chosenGraph, searchFrom, sourcesOf } from '../graphs.js'
import { computeSeconds, type Lab, programPath } from '../lab.js'
import type { Table } from '../report.js'

const TRAVERSALS = ['hybrid', 'sparse', 'dense', 'dense-forward']

export async function traversals(lab: Lab): Promise<Table[]> {
  const graph = await chosenGraph(lab, { undirected: true })
  const [source] = await sourcesOf(lab, graph, 1)
  const program = programPath('ligra-bfs.mjs')
  const runs = await lab.takeTurnsWith(TRAVERSALS, (name) =>
    lab.run(searchFrom(graph, source), `--param traversal=${name} --repeat 5`, { program }),
  )
  const rows = TRAVERSALS.map((traversal) => ({
    traversal,
    'search, s': figureOf(computeSeconds(runs[traversal])),
    'this / hybrid': ratioOf(computeSeconds(runs[traversal]), computeSeconds(runs.hybrid)),
  }))
  const table: Table = {
    title: `BFS by traversal on ${graph.name}`,
    rows,
    charts: [bars(['traversal'], ['search, s'])],
  }
  return lab.options.graph === undefined ? [table, await deepSearch(lab)] : [table]
}

async function deepSearch(lab: Lab): Promise<Table> {
  const edges = 2 ** (lab.options.scale - 2)
  writeLines(lab, 'path.txt', edges, (vertex) => `${vertex} ${vertex + 1}`)
  const { seconds } = await lab.graphmill('run bfs path.txt --engine ligra --source 0 --verify')
  return { title: 'BFS along a path', rows: [{ edges, 'search, s': seconds.compute }] }
}

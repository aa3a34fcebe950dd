// Users' modules beside the built-in kernels, on threads that have run other programs before.

import { ratioBars } from '../figures.js'
import { chosenGraph, sourcesOf } from '../graphs.js'
import { type Lab, programPath } from '../lab.js'
import type { Table } from '../report.js'

export async function programs(lab: Lab): Promise<Table[]> {
  const { threads, turns } = lab.options
  const graph = await chosenGraph(lab, { undirected: true })
  const [{ id }] = await sourcesOf(lab, graph, 1)
  const request = JSON.stringify({
    store: graph.store,
    source: id,
    threads,
    turns,
    folder: programPath(''),
  })
  const { output } = await lab.execute([process.execPath, programPath('seasoned-team.js'), request])
  return [
    {
      title: `Users' modules on ${graph.name}, after other programs`,
      rows: JSON.parse(output),
      charts: [ratioBars(['module'], ['module / built in'], "time / the built-in's")],
    },
  ]
}

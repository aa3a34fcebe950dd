// Users' modules beside the built-in kernels, on threads that have run other programs before.

import { fileURLToPath } from 'node:url'
import { type Lab, programPath, type Table } from '../lab.js'

const SEASONED_TEAM = fileURLToPath(new URL('./seasoned-team.js', import.meta.url))

export async function programs(lab: Lab): Promise<Table[]> {
  const { scale, threads, turns } = lab.options
  await lab.graphmill(`generate kron graph.el --scale ${scale}`)
  await lab.graphmill('import graph.el store --undirected')
  const request = JSON.stringify({ store: 'store', threads, turns, folder: programPath('') })
  const { output } = await lab.execute([process.execPath, SEASONED_TEAM, request])
  return [{ title: "Users' modules on ligra, after other programs", rows: JSON.parse(output) }]
}

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { importGraph } from '@graphmill/graph-io'
import { createLigraEngine } from '@graphmill/ligra'
import { Team } from '@graphmill/runtime'
import { removeTree, ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { afterAll } from 'vitest'

/** Thresholds so low that small graphs take the paths of large ones. */
export const EAGER = {
  serialBelow: 8,
  chunkWork: 16,
  hubDegree: 6,
  ownedStretch: 1,
  tileBits: 3,
  tilePasses: 0,
  chunkEdges: 4,
  ownedBits: 5,
  binnedEdges: 8,
  cachedVertices: 32,
}

const folder = new ScratchFolder()
const teams = [1, 2, 3].map((threads) => new Team({ threads }))
let made = 0
afterAll(async () => {
  await Promise.all(teams.map((team) => team.close()))
  folder.remove()
})

function write(extension, text) {
  const path = join(folder.path, `file-${made++}.${extension}`)
  writeFileSync(path, text)
  return path
}

/** Prepares the graph on the vertices 0 to `vertices - 1`, whose ranks are then their ids. */
export async function withGraph(
  { vertices, edges, threads = 1, tuning, memoryBytes, codec, ...options },
  use,
) {
  const team = teams[threads - 1]
  const path = join(folder.path, `store-${made++}`)
  const ids = vertices && write('txt', times(vertices, String).join('\n'))
  const file = write('txt', edges.map((edge) => edge.join(' ')).join('\n'))
  await importGraph(file, path, {
    ...options,
    format: 'edge-list',
    vertices: ids,
    team,
    durable: false,
  })
  const store = Store.open(path)
  const graph = await createLigraEngine(tuning).prepare(store, { team, memoryBytes, codec })
  try {
    return await use(graph, store)
  } finally {
    await graph.release()
    store.close()
    removeTree(path)
  }
}

/** A job for a user's module with this text. */
export function programJob(text, parameters = {}) {
  return { algorithm: 'program', program: pathToFileURL(write('mjs', text)).href, parameters }
}

export const valuesOf = ({ store, columns: [column] }) =>
  Array.from({ length: store.graph.vertices }, (_, rank) => column.at(rank))

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

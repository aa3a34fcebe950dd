import { join } from 'node:path'
import { Team } from '@graphmill/runtime'
import { createHeap, ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { poolMemory, StoreDraft } from '@graphmill/shard-format/internal'
import { afterAll } from 'vitest'

const module = new URL('./tasks.mjs', import.meta.url).href
const DEFAULTS = {
  directed: true,
  weighted: false,
  bipartite: false,
  duplicates: 'min',
  order: 'auto',
}

/** Builds stores in so little memory that even modest graphs take the external paths. */
export function storeFactory() {
  const folder = new ScratchFolder()
  const teams = [1, 2, 3].map((threads) => new Team({ threads }))
  let made = 0
  afterAll(async () => {
    await Promise.all(teams.map((team) => team.close()))
    folder.remove()
  })
  const newPath = () => join(folder.path, `store-${made++}`)

  async function build({ threads = 1, path = newPath(), force, options, ...input }) {
    const draft = new StoreDraft(path, { force, durable: false })
    const scratch = new ScratchFolder(folder.path)
    const workspace = createHeap(threads * 2 ** 20)
    new Uint8Array(workspace.buffer).fill(0xa5)
    // It runs out in the larger builds, whose spills are then partly in memory and partly on disk.
    const pool = threads === 2 ? poolMemory(new SharedArrayBuffer(3 * 2 ** 20)) : undefined
    const site = { folder: draft.dataPath, scratch: scratch.path, workspace, pool }
    const name = input.formula ? 'buildFromFormula' : 'buildFromLists'
    try {
      const result = await teams[threads - 1].run(
        { module, name },
        { vertices: [], ...input, site, options: { ...DEFAULTS, ...options } },
      )
      draft.commit(result)
      return { store: Store.open(path), result, path }
    } finally {
      draft.discard()
      scratch.remove()
    }
  }
  return { build, newPath }
}

/** Every stored arc of one direction as `source target weight`, under the user's ids. */
export function arcsOf(store, direction) {
  const name = (vertex) => store.ids.nameOf(store.rankOfVertex(vertex))
  const arcs = []
  for (let vertex = 0; vertex < store.graph.vertices; vertex++) {
    let previous = -1
    store.forEachEdge(vertex, direction, (neighbour, weight) => {
      if (neighbour <= previous) throw new Error(`The list of ${vertex} is not ascending`)
      previous = neighbour
      const ends = direction === 'out' ? [vertex, neighbour] : [neighbour, vertex]
      arcs.push(`${ends.map(name).join(' ')} ${weight}`)
    })
  }
  return arcs.sort()
}

export const idsOf = (store) =>
  Array.from({ length: store.graph.vertices }, (_, rank) => store.ids.nameOf(rank))

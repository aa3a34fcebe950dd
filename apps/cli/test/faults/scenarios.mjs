// What the faults strike. Each works in a folder with g.txt, and most with a store of it.

import { join } from 'node:path'
import { importGraph, updateStore } from '@graphmill/graph-io'
import { Team } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'

const resourcesIn = (folder) => ({
  team: new Team({ threads: 1 }),
  memoryBytes: 120 * MIB,
  scratch: join(folder, 'scratch'),
})

export const importing = (file, options) => (folder) =>
  importGraph(join(folder, file), join(folder, 'store'), { ...resourcesIn(folder), ...options })

const updating = (folder) =>
  updateStore(join(folder, 'store'), { ...resourcesIn(folder), add: join(folder, 'more.txt') })
/** Its text id has it merged with the store, as a large one is. */
const rewriting = (folder) =>
  updateStore(join(folder, 'store'), { ...resourcesIn(folder), add: join(folder, 'text.txt') })
const naming = (folder) =>
  updateStore(join(folder, 'store'), {
    ...resourcesIn(folder),
    add: join(folder, 'more.txt'),
    vertices: join(folder, 'names.csv'),
  })
const takingPart = (folder) =>
  importing('g.txt', {
    force: true,
    vertices: join(folder, 'names.csv'),
    around: '2',
    order: 'locality',
  })(folder)
const merging = (folder) =>
  updateStore(join(folder, 'store'), { ...resourcesIn(folder), merge: true })

/** Resolves to the hops from vertex 1. */
export const searching =
  (name, settingsIn = () => ({})) =>
  async (folder) => {
    const { [name]: engine } = await import(`@graphmill/${name}`)
    const store = Store.open(join(folder, 'store'))
    const graph = await engine.prepare(store, { ...resourcesIn(folder), ...settingsIn(folder) })
    try {
      const job = { algorithm: 'bfs', parameters: { direction: 'out' }, source: 0 }
      const [{ at }] = (await graph.run(job)).columns
      return Array.from({ length: store.graph.vertices }, (_, rank) => at(rank))
    } finally {
      await graph.release()
      store.close()
    }
  }

const saving = (folder) => ({
  checkpoint: { folder: join(folder, 'saved'), every: 1, resume: true },
})

export const FILES = {
  'g.txt': '1 2\n2 3\n3 4\n',
  'more.txt': '1 3\n3 5\n',
  'text.txt': '1 3\n3 x\n',
  'names.csv': 'id,name,age\n1,Ann,30\n2,Bo,4\n3,Cy,5\n4,Di,6\n',
}
const HOPS = { none: undefined, old: [0, 1, 2, 3], replaced: [0, 1, 2], updated: [0, 1, 1, 2, 2] }

/** The hops before and after each, any names that the vertices then have, and what must be in the folder first. */
export const SCENARIOS = {
  import: { work: importing('g.txt'), before: HOPS.none, after: HOPS.old },
  'import into a folder': {
    work: importing('g.txt'),
    hasFolder: true,
    before: HOPS.none,
    after: HOPS.old,
  },
  'forced import': {
    work: importing('more.txt', { force: true }),
    before: HOPS.old,
    after: HOPS.replaced,
  },
  update: { work: updating, before: HOPS.old, after: HOPS.updated },
  'update in one pass': { work: rewriting, before: HOPS.old, after: HOPS.updated },
  merge: { work: merging, first: updating, before: HOPS.updated, after: HOPS.updated },
  'update of attributes': {
    work: naming,
    before: HOPS.old,
    after: HOPS.updated,
    names: 'Ann,Bo,Cy,Di,',
  },
  'import of a part': {
    work: takingPart,
    before: HOPS.old,
    after: HOPS.replaced,
    names: 'Ann,Bo,Cy',
  },
  'psw layout': { work: searching('psw'), before: HOPS.old, after: HOPS.old },
  'vpart layout and checkpoints': {
    work: searching('vpart', saving),
    before: HOPS.old,
    after: HOPS.old,
  },
}

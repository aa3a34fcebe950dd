import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { importGraph } from '@graphmill/graph-io'
import { Team } from '@graphmill/runtime'
import { removeTree, ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { afterAll, expect } from 'vitest'

const root = new ScratchFolder()
export const teams = [1, 2, 3].map((threads) => new Team({ threads }))
afterAll(async () => {
  await Promise.all(teams.map((team) => team.close()))
  root.remove()
})

let folders = 0

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  const folder = join(root.path, `${folders++}`)
  mkdirSync(folder)
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** Imports a file for the length of `use`, and checks that nothing but the store was left. */
export async function withStore(path, { threads = 1, ...options }, use) {
  const scratch = folderWith()
  const storePath = join(scratch, 'store')
  const settings = { ...options, team: teams[threads - 1], scratch, durable: false }
  const report = await importGraph(path, storePath, settings).catch((error) => {
    expect(readdirSync(scratch)).toEqual([])
    throw error
  })
  const store = Store.open(storePath)
  try {
    expect(readdirSync(scratch)).toEqual(['store'])
    return await use(store, report)
  } finally {
    store.close()
    removeTree(scratch)
  }
}

/** The ids in id order, and each edge once as `[source, target, weight]`, in id order too. */
export function contentsOf(store) {
  const { vertices, directed } = store.graph
  const ids = Array.from({ length: vertices }, (_, rank) => store.ids.nameOf(rank))
  const edges = ids.flatMap((id, rank) => {
    const found = []
    store.forEachEdge(store.vertexOfRank(rank), 'out', (other, weight) => {
      const to = store.rankOfVertex(other)
      if (directed || rank <= to) found.push([to, weight])
    })
    return found.sort((a, b) => a[0] - b[0]).map(([to, weight]) => [id, ids[to], weight])
  })
  return { directed, ids, edges }
}

/** The values of each attribute, in id order. */
export const attributesOf = ({ attributes, graph }) =>
  Object.fromEntries(
    attributes.map(({ name, at }) => [
      name,
      Array.from({ length: graph.vertices }, (_, rank) => at(rank)),
    ]),
  )

/**
 * Reads the first of some files. `graph` spells it like `a>b:2 b>c d`: `-` joins the ends of an
 * undirected edge, a weight of 1 is left out, and vertices without edges come last.
 */
export const read = (files, options = {}) => readNamed(Object.keys(files)[0], files, options)

/** The same for a name among some files, such as that of a folder or a pattern. */
export function readNamed(name, files, options = {}) {
  const folder = folderWith(files)
  const vertices = options.vertices && join(folder, options.vertices)
  const path = join(folder, name)
  return withStore(path, { ...options, vertices }, (store, report) => {
    const { directed, ids, edges } = contentsOf(store)
    const linked = new Set(edges.flatMap((edge) => edge.slice(0, 2)))
    const spelled = edges.map(
      ([source, target, weight]) =>
        `${source}${directed ? '>' : '-'}${target}${weight === 1 ? '' : `:${weight}`}`,
    )
    const graph = [...spelled, ...ids.filter((id) => !linked.has(id))].join(' ')
    return { ...report, ids, graph, notes: report.notes.join('\n') }
  })
}

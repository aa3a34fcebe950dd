// The graphs that experiments run on: generated ones, or the user's own.

import { cpSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { type GraphInfo, isStore, Store } from '@graphmill/shard-format'
import type { Job, Lab } from './lab.js'

export interface BenchGraph {
  name: string
  store: string
  /** Its edge list, if it was generated. */
  file: string
  info: GraphInfo
  importSeconds: number | undefined
}

export interface Recipe {
  kind?: keyof typeof KINDS
  /** How far its scale lies below the experiment's. */
  smallerBy?: number
  edgeFactor?: number
  weighted?: boolean
  undirected?: boolean
  bipartite?: boolean
}

export interface Source {
  id: string
  /** In the store's order. */
  vertex: number
}

export const ROUNDS = 10
const KINDS = { kron: 'Kronecker', uniform: 'uniform', grid: 'grid' }
const LEAST_SCALE = 4
/** So many more than are wanted are tried, to find sources that reach a good part of the graph. */
const SPARE_SOURCES = 8

export function withStore<Value>(lab: Lab, name: string, use: (store: Store) => Value): Value {
  const store = Store.open(lab.path(name))
  try {
    return use(store)
  } finally {
    store.close()
  }
}

export async function generate(lab: Lab, recipe: Recipe = {}): Promise<BenchGraph> {
  const { kind = 'kron', smallerBy = 0, weighted, undirected, bipartite } = recipe
  const edgeFactor = kind === 'grid' ? undefined : (recipe.edgeFactor ?? lab.options.edgeFactor)
  const scale = Math.max(LEAST_SCALE, lab.options.scale - smallerBy)
  const store = [
    kind,
    scale,
    edgeFactor,
    weighted && 'weighted',
    undirected && 'undirected',
    bipartite && 'bipartite',
  ]
    .filter(Boolean)
    .join('-')
  const file = `${store}.el`
  const shape = `${edgeFactor ? `--edge-factor ${edgeFactor}` : ''} ${weighted ? '--weighted' : ''}`
  await lab.graphmill(`generate ${kind} ${file} --scale ${scale} ${shape}`)
  const { seconds } = await lab.graphmill(
    `import ${file} ${store} --force ${undirected ? '--undirected' : ''} ${bipartite ? '--bipartite' : ''}`,
  )
  const info = withStore(lab, store, ({ graph }) => graph)
  return { name: `${KINDS[kind]} ${scale}`, store, file, info, importSeconds: seconds.import }
}

/** The user's graph, or else a generated one. A store is copied, since experiments add and remove layouts. */
export async function chosenGraph(lab: Lab, recipe?: Recipe): Promise<BenchGraph> {
  const { graph, readFlags = [] } = lab.options
  if (graph === undefined) return generate(lab, recipe)
  const [path, store] = [resolve(graph), 'own']
  let importSeconds: number | undefined
  if (isStore(path)) cpSync(path, lab.path(store), { recursive: true, dereference: true })
  else
    importSeconds = (await lab.graphmill('import --force', { more: [...readFlags, path, store] }))
      .seconds.import
  const info = withStore(lab, store, (opened) => opened.graph)
  if (info.edges === 0)
    throw new InputError(`${graph} has no edges, so there is nothing to measure.`)
  return { name: basename(path), store, file: path, info, importSeconds }
}

export const searchFrom = ({ store }: BenchGraph, { id }: Source, algorithm = 'bfs'): Job => ({
  algorithm,
  store,
  options: [`--source=${id}`],
})

export const pagerankOn = ({ store }: BenchGraph, rounds = ROUNDS): Job => ({
  algorithm: 'pagerank',
  store,
  options: ['--iterations', `${rounds}`],
})

/** One at random that has out-edges. */
export function vertexWithEdges(store: Store, random: Random): Source {
  const { vertices } = store.graph
  const { start } = store.adjacency('out')
  let vertex = store.vertexOfRank(random.below(vertices))
  while (start(vertex) === start(vertex + 1)) vertex = (vertex + 1) % vertices
  return { id: store.ids.nameOf(store.rankOfVertex(vertex)), vertex }
}

/** Seeded, and with out-edges. Those that reach a tenth of the graph come first. */
export async function sourcesOf(lab: Lab, graph: BenchGraph, count: number): Promise<Source[]> {
  const { vertices } = graph.info
  const candidates = withStore(lab, graph.store, (store) => {
    const random = new Random(1)
    return Array.from({ length: count + SPARE_SOURCES }, () => vertexWithEdges(store, random))
  })
  const tried: (Source & { reached: number })[] = []
  for (const source of candidates) {
    const { reached } = (await lab.answerTo(searchFrom(graph, source))).summary
    tried.push({ ...source, reached })
    if (tried.filter((each) => each.reached >= vertices / 10).length === count) break
  }
  return tried.sort((a, b) => b.reached - a.reached).slice(0, count)
}

/** What every engine can run. */
export async function commonJobs(lab: Lab, graph: BenchGraph, rounds = ROUNDS): Promise<Job[]> {
  const [source] = await sourcesOf(lab, graph, 1)
  return [
    pagerankOn(graph, rounds),
    searchFrom(graph, source),
    { algorithm: 'wcc', store: graph.store },
  ]
}

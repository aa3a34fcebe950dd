// One graph in two forms with the same numbers: a store for graphmill, and a file for a Python peer.

import { mix32 } from '@graphmill/runtime/internal'
import { writeArrays, writeLines } from '../files.js'
import { type BenchGraph, withStore } from '../graphs.js'
import type { Lab } from '../lab.js'
import { peerGraphOf } from './peer-graph.js'

export interface TwinGraph extends BenchGraph {
  /** The peers' file: a source, a target and a weight for each edge, as 32-bit integers. */
  triples: string
  /** A vertex of the highest degree. */
  hub: number
}

const MOST_MADE_UP_WEIGHT = 255

/**
 * Without self-loops. An `undirected` twin has each pair once, and an `acyclic` one has those pairs
 * lead to the higher number. Unless it keeps the graph's `weights`, it gets random ones.
 */
export async function twinOf(
  lab: Lab,
  graph: BenchGraph,
  form: 'directed' | 'undirected' | 'acyclic',
  keepsWeights: boolean,
): Promise<TwinGraph> {
  const view = { undirected: form !== 'directed', weighted: keepsWeights }
  const { offsets, targets, weights } = peerGraphOf(lab, graph, view).lists('out')
  const vertices = offsets.length - 1
  const edges = new Int32Array(3 * (view.undirected ? targets.length / 2 : targets.length))
  let hub = 0
  for (let source = 0, at = 0; source < vertices; source++) {
    if (offsets[source + 1] - offsets[source] > offsets[hub + 1] - offsets[hub]) hub = source
    for (let arc = offsets[source]; arc < offsets[source + 1]; arc++) {
      if (view.undirected && targets[arc] < source) continue
      edges[at++] = source
      edges[at++] = targets[arc]
      edges[at++] = weights?.[arc] ?? 1 + ((mix32(arc) >>> 0) % MOST_MADE_UP_WEIGHT)
    }
  }
  const store = `${graph.store}-${form}`
  const [file, triples, ids] = ['el', 'triples', 'ids'].map((extension) => `${store}.${extension}`)
  writeArrays(lab, triples, [edges])
  writeLines(
    lab,
    file,
    edges.length / 3,
    (i) => `${edges[3 * i]} ${edges[3 * i + 1]} ${edges[3 * i + 2]}`,
  )
  writeLines(lab, ids, vertices, String)
  const direction = form === 'undirected' ? '--undirected' : ''
  await lab.graphmill(`import ${file} ${store} --vertices ${ids} --force ${direction}`)
  const info = withStore(lab, store, (opened) => opened.graph)
  return { ...graph, store, file, info, triples, hub }
}

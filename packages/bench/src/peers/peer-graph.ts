// A store's graph as the peers take it: numbered from 0, with sorted lists and no self-loops.

import type { Store } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection } from '@graphmill/shard-format/internal'
import { type BenchGraph, withStore } from '../graphs.js'
import type { Lab } from '../lab.js'

export interface Lists {
  offsets: Uint32Array
  targets: Int32Array
  weights: Int32Array | undefined
}

export interface PeerView {
  /** The store's vertex order, in place of the file's. */
  inOurOrder?: boolean
  undirected?: boolean
  weighted?: boolean
}

export interface PeerGraph {
  /** Of its files, without their extensions. */
  name: string
  directed: boolean
  weighted: boolean
  /** The peers' number for each of the store's vertices. */
  numbers: Int32Array
  lists(direction: EdgeDirection): Lists
}

/** A file's own ids are kept if they leave no larger gaps than this. */
const MOST_IDS_PER_VERTEX = 4

/** Peers keep weights in 32-bit integers. */
export function hasWholeWeights(lab: Lab, { store, info }: BenchGraph): boolean {
  if (!info.weights) return false
  const weights = withStore(lab, store, (opened) => load(opened, 'out', true).weights)
  return (
    weights?.every((weight) => Number.isInteger(weight) && weight > 0 && weight < 2 ** 16) ?? false
  )
}

export function peerGraphOf(lab: Lab, graph: BenchGraph, view: PeerView = {}): PeerGraph {
  const { inOurOrder = false, weighted = false } = view
  const directed = graph.info.directed && !view.undirected
  const numbers = withStore(lab, graph.store, (store) => numbersOf(store, inOurOrder))
  const made: Partial<Record<EdgeDirection, Lists>> = {}
  return {
    name: `${graph.store}.${[inOurOrder, directed, weighted].map(Number).join('')}`,
    directed,
    weighted,
    numbers,
    lists(direction) {
      const reverse: EdgeDirection = direction === 'out' ? 'in' : 'out'
      const needed = directed || !graph.info.directed ? [reverse] : [reverse, direction]
      made[direction] ??= withStore(lab, graph.store, (store) =>
        transpose(
          needed.map((each) => load(store, each, weighted)),
          numbers,
        ),
      )
      return made[direction]
    },
  }
}

function numbersOf(store: Store, inOurOrder: boolean): Int32Array {
  const { vertices } = store.graph
  const numbers = new Int32Array(vertices)
  if (inOurOrder) return numbers.map((_, vertex) => vertex)
  let keepsIds = true
  for (let rank = 0, last = -1; keepsIds && rank < vertices; rank++) {
    const id = Number(store.ids.idOf(rank))
    keepsIds = Number.isInteger(id) && id > last && id < MOST_IDS_PER_VERTEX * vertices
    numbers[store.vertexOfRank(rank)] = last = id
  }
  for (let rank = 0; !keepsIds && rank < vertices; rank++) numbers[store.vertexOfRank(rank)] = rank
  return numbers
}

function load(store: Store, direction: EdgeDirection, weighted: boolean) {
  const { start } = store.adjacency(direction)
  const offsets = new Uint32Array(store.graph.vertices + 1).map((_, vertex) => start(vertex))
  const targets = new Uint32Array(arcCount(store.graph))
  store.file(store.edgeFile(direction, 'targets')).read(targets, 0)
  const weights = weighted ? new Float64Array(targets.length) : undefined
  if (weights) store.file(store.edgeFile(direction, 'weights')).read(weights, 0)
  return { offsets, targets, weights }
}

/** Going through the vertices in the new order leaves each list sorted. */
function transpose(lists: ReturnType<typeof load>[], numbers: Int32Array): Lists {
  const count = numbers.reduce((most, number) => Math.max(most, number + 1), 0)
  const vertices = new Int32Array(count).fill(-1)
  for (const [vertex, number] of numbers.entries()) vertices[number] = vertex
  // Each vertex's last neighbour and its next free place, side by side for the cache.
  const state = new Uint32Array(2 * numbers.length)

  function sweep(into?: Omit<Lists, 'offsets'>): void {
    for (let number = 0; number < count; number++) {
      const vertex = vertices[number]
      for (const { offsets, targets, weights } of vertex < 0 ? [] : lists) {
        for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
          const other = targets[arc]
          if (other === vertex || state[2 * other] === number + 1) continue
          state[2 * other] = number + 1
          const place = state[2 * other + 1]++
          if (into) into.targets[place] = number
          if (into?.weights && weights) into.weights[place] = weights[arc]
        }
      }
    }
  }

  sweep()
  const offsets = new Uint32Array(count + 1)
  for (const [number, vertex] of vertices.entries()) {
    offsets[number + 1] = offsets[number] + (vertex < 0 ? 0 : state[2 * vertex + 1])
    if (vertex >= 0) state.set([0, offsets[number]], 2 * vertex)
  }
  const targets = new Int32Array(offsets[count])
  const weights = lists[0].weights && new Int32Array(targets.length)
  sweep({ targets, weights })
  return { offsets, targets, weights }
}

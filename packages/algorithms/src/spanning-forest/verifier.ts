import type { Check, Verifier } from '../shared/check.js'
import { forEachEdge, listBytes } from '../shared/lists.js'

/** By vertex: the other end of the edge by which it joins its tree, and what that edge is like. */
interface Forest {
  parents: Int32Array
  weights: Float64Array
  /** 1 if the edge leads from the parent, and 0 if to it. */
  isDownward: Uint8Array
}

/** Prim's method, which grows each tree from its smallest id. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'both', true),
  verify(check) {
    const { parents, weights, isDownward } = growTrees(check)
    const { ranks } = check
    check.expectValues(parents.map((parent) => ranks[parent]))

    const edges = parents.reduce((count, parent, vertex) => count + Number(parent !== vertex), 0)
    let rows = 0
    for (let vertex = 0; vertex < ranks.length; vertex++) {
      let last = -1
      for (const { target, value } of check.edgesFrom(vertex)) {
        const child = parents[target] === vertex ? target : vertex
        const isInForest = target !== vertex && (child === target || parents[vertex] === target)
        if (!isInForest || isDownward[child] !== Number(child === target) || ranks[target] <= last)
          check.fail(vertex, 'is given an edge that is not in the forest, or not in its place')
        if (value !== weights[child])
          check.fail(vertex, `is given an edge of weight ${value}, which weighs ${weights[child]}`)
        last = ranks[target]
        rows++
      }
    }
    if (rows !== edges) check.reject(`it gives ${rows} of the forest's ${edges} edges`)
    check.expectSummary({ edges })

    // Weights may cancel, so the error of a plain sum goes by their magnitudes.
    const weight = weights.reduce((sum, each) => sum + each, 0)
    const slack = weights.reduce((sum, each) => sum + Math.abs(each) * Number.EPSILON * edges, 0)
    if (
      !Number.isFinite(weight) ||
      !(Math.abs(Number(check.result.summary.weight) - weight) <= slack)
    )
      check.expectSummary({ weight })
  },
}

function growTrees(check: Check): Forest {
  const { ranks, graph, result } = check
  const lists = check.loadAlong('both', true)
  const parents = new Int32Array(graph.vertices).fill(-1)
  const weights = new Float64Array(graph.vertices)
  const isDownward = new Uint8Array(graph.vertices)
  const isJoined = new Uint8Array(graph.vertices)
  const low = (vertex: number) => Math.min(ranks[vertex], ranks[parents[vertex]])
  const high = (vertex: number) => Math.max(ranks[vertex], ranks[parents[vertex]])
  const waiting = new IndexedHeap(graph.vertices, (a, b) =>
    weights[a] === weights[b]
      ? (low(a) - low(b) || high(a) - high(b)) < 0
      : weights[a] < weights[b],
  )

  function offer(parent: number, child: number, weight: number, isOutward: boolean): void {
    if (isJoined[child]) return
    // Of two opposite edges that weigh the same, the one from the smaller id counts.
    const isFromSmaller = ranks[parent] < ranks[child] === isOutward
    const rival = parents[child]
    const winsTie = rival === parent ? isFromSmaller : ranks[parent] < ranks[rival]
    if (rival >= 0 && (weight === weights[child] ? !winsTie : weight > weights[child])) return
    parents[child] = parent
    weights[child] = weight
    isDownward[child] = Number(graph.directed ? isOutward : isFromSmaller)
    waiting.raise(child)
  }

  for (let rank = 0, joined = 0; rank < graph.vertices; rank++) {
    const root = result.store.vertexOfRank(rank)
    if (isJoined[root]) continue
    parents[root] = root
    for (let vertex = root; vertex >= 0; vertex = waiting.pop()) {
      isJoined[vertex] = 1
      check.progress(joined++, graph.vertices)
      for (const list of lists)
        forEachEdge([list], vertex, (other, weight) =>
          offer(vertex, other, weight, list === lists[0]),
        )
    }
  }
  return { parents, weights, isDownward }
}

/** A binary heap of vertices. Each enters once, and may move forward while it waits. */
class IndexedHeap {
  private size = 0
  /** Places count from 1. */
  private readonly vertices: Uint32Array
  private readonly places: Uint32Array

  constructor(
    capacity: number,
    private readonly precedes: (a: number, b: number) => boolean,
  ) {
    this.vertices = new Uint32Array(capacity + 1)
    this.places = new Uint32Array(capacity)
  }

  raise(vertex: number): void {
    let place = this.places[vertex] || ++this.size
    for (; place > 1 && this.precedes(vertex, this.vertices[place >>> 1]); place >>>= 1)
      this.put(this.vertices[place >>> 1], place)
    this.put(vertex, place)
  }

  /** The first, or -1. */
  pop(): number {
    if (this.size === 0) return -1
    const { vertices, precedes } = this
    const [first, last] = [vertices[1], vertices[this.size--]]
    let place = 1
    for (let child = 2; child <= this.size; place = child, child *= 2) {
      if (child < this.size && precedes(vertices[child + 1], vertices[child])) child++
      if (!precedes(vertices[child], last)) break
      this.put(vertices[child], place)
    }
    this.put(last, place)
    return first
  }

  private put(vertex: number, place: number): void {
    this.vertices[place] = vertex
    this.places[vertex] = place
  }
}

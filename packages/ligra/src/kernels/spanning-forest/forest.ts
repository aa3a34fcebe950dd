// From the edges of a forest, in no order, to its result: parents, rows in id order, and the total
// weight. The parents and the rows each take a few passes over the vertices, and are made side by side.

import { vertexMap } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import { arrayOf, built, type Made, onDemand, perVertex, together } from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { ProgramOutput } from '../../programs/kernel.js'

export const NONE = -1

const ROWS = {
  starts: arrayOf(Uint32Array, ({ info }) => info.vertices + 2),
  targets: perVertex(Int32Array),
  values: perVertex(Float64Array),
}

const ARRAYS = {
  sources: perVertex(Int32Array),
  targets: perVertex(Int32Array),
  weights: perVertex(Float64Array),
  // For finding the parents.
  degrees: perVertex(Int32Array),
  links: perVertex(Int32Array),
  parents: perVertex(Int32Array),
  // For sorting the edges.
  firstInto: perVertex(Int32Array),
  nextInto: perVertex(Int32Array),
  // A result keeps these, so each run has its own.
  newRows: onDemand(together(ROWS)),
}

/** Room for the edges, by the ranks of their ends. A place without one must have the source `NONE`. */
export const FOREST = built(ARRAYS, (graph, arrays) => {
  const { sources, targets, weights, parents, links } = arrays
  const takeParent = (vertex: number) => {
    parents[vertex] = links[graph.rankOf(vertex)]
  }
  /** Collective. `trees` gives all the vertices of a tree the same place, which has no edge. */
  function finish(trees: Int32Array, edges: number): ProgramOutput {
    const { thread } = graph
    const rows = arrays.newRows()
    let weight = 0
    thread.forEachChunk(2, (step) => {
      if (step === 0) {
        linkEnds(arrays, leastRanksOf(graph, trees, parents))
        pluckLeaves(arrays)
      } else {
        groupByTarget(arrays, rows.starts)
        fillRows(arrays, rows)
        weight = compensatedSum(rows.values)
      }
    })
    vertexMap(graph, VertexSubset.all(graph), takeParent)
    const summary = { weight: thread.sum(weight), edges }
    return { values: parents, kind: 'vertex', iterations: 1, summary, edges: rows }
  }
  return { sources, targets, weights, finish }
})

type Arrays = Made<typeof ARRAYS>

function leastRanksOf(graph: LigraGraph, trees: Int32Array, least: Int32Array): Int32Array {
  least.fill(trees.length)
  for (let vertex = 0; vertex < trees.length; vertex++) {
    const rank = graph.rankOf(vertex)
    if (rank < least[trees[vertex]]) least[trees[vertex]] = rank
  }
  return least
}

/** `links` gets the exclusive or of a vertex's neighbours. A root gets a self-loop, and so is never a leaf. */
function linkEnds({ sources, targets, degrees, links }: Arrays, roots: Int32Array): void {
  degrees.fill(0)
  links.fill(0)
  for (let place = 0; place < sources.length; place++) {
    const isRoot = sources[place] === NONE
    const source = isRoot ? roots[place] : sources[place]
    const target = isRoot ? source : targets[place]
    degrees[source]++
    degrees[target]++
    links[source] ^= target
    if (!isRoot) links[target] ^= source
  }
}

/** A leaf's one remaining link is its parent. */
function pluckLeaves({ degrees, links }: Arrays): void {
  for (let rank = 0; rank < links.length; rank++) {
    for (let leaf = rank; degrees[leaf] === 1; leaf = links[leaf]) {
      degrees[leaf] = 0
      degrees[links[leaf]]--
      links[links[leaf]] ^= leaf
    }
  }
}

/** Chains the edges into each target, and counts those from each source two places further on. */
function groupByTarget({ sources, targets, firstInto, nextInto }: Arrays, starts: Uint32Array) {
  firstInto.fill(NONE)
  for (let place = 0; place < sources.length; place++) {
    if (sources[place] === NONE) continue
    starts[sources[place] + 2]++
    nextInto[place] = firstInto[targets[place]]
    firstInto[targets[place]] = place
  }
}

function fillRows({ sources, weights, firstInto, nextInto }: Arrays, rows: Made<typeof ROWS>) {
  const { starts, targets, values } = rows
  for (let rank = 2; rank < starts.length; rank++) starts[rank] += starts[rank - 1]
  for (let target = 0; target < firstInto.length; target++) {
    for (let place = firstInto[target]; place !== NONE; place = nextInto[place]) {
      const row = starts[sources[place] + 1]++
      targets[row] = target
      values[row] = weights[place]
    }
  }
}

/** Neumaier's (1974), since weights may cancel. */
function compensatedSum(terms: Float64Array): number {
  let sum = 0
  let lost = 0
  for (let i = 0; i < terms.length; i++) {
    const next = sum + terms[i]
    lost += Math.abs(sum) >= Math.abs(terms[i]) ? sum - next + terms[i] : terms[i] - next + sum
    sum = next
  }
  return Number.isFinite(sum) ? sum + lost : sum
}

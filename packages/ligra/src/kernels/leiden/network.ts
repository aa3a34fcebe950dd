// The graph that one level of Leiden works on: at first the user's, and then one of parts of that.

import { arcCount } from '@graphmill/shard-format/internal'
import { vertexMap, vertexSum } from '../../frontier/vertex-map.js'
import { VertexSubset } from '../../frontier/vertex-subset.js'
import {
  arrayOf,
  built,
  type Made,
  perThread,
  perVertex,
  several,
  together,
} from '../../graph/arrays.js'
import type { LigraGraph } from '../../graph/graph.js'
import type { Shape } from '../../graph/graph-data.js'
import { type Neighbours, neighboursAlong } from '../../graph/neighbours.js'
import { LEVELS } from '../../structures/levels.js'

const GRAIN = 16
/** About how much of a level's time has gone when its nodes have moved, and when they are in parts. */
export const [MOVED, REFINED] = [0.6, 0.8]

/** One thread's sums of weights by group, for the node at hand. */
class Tally {
  count = 0

  constructor(
    readonly sums: Float64Array,
    readonly groups: Uint32Array,
  ) {}

  clear(): void {
    const { sums, groups, count } = this
    for (let i = 0; i < count; i++) sums[groups[i]] = 0
    this.count = 0
  }
}

/** The lists of an aggregated level. Their weights only steer moves, so single precision will do. */
class PartLists implements Neighbours {
  start = 0

  constructor(
    readonly targets: Uint32Array,
    readonly weights: Float32Array,
    readonly starts: Float64Array,
    readonly lengths: Uint32Array,
    /** What one stands for. */
    readonly unit: number,
  ) {}

  of(node: number): number {
    this.start = this.starts[node]
    return this.start + this.lengths[node]
  }

  weight(index: number): number {
    return this.weights[index] * this.unit
  }
}

const mostEntries = ({ info }: Shape) =>
  Math.min(2 ** 32 - 1, (info.directed ? 2 : 1) * arcCount(info))

export const NETWORK_ARRAYS = {
  vertexLists: neighboursAlong('both'),
  vertexStrengths: perVertex(Float64Array),
  /** By vertex. */
  nodeOf: perVertex(Int32Array),
  /** By node, as are the next three. */
  communities: perVertex(Int32Array),
  /** Its part after refining, named by one of that part's nodes. */
  parts: perVertex(Int32Array),
  /** Scratch. */
  integers: several(2, perVertex(Int32Array)),
  doubles: several(2, perVertex(Float64Array)),
  /** By community: the strengths of its nodes. */
  totals: perVertex(Float64Array),
  /** Sorts nodes or vertices by their groups. */
  members: LEVELS,
  tally: perThread(
    built(
      { sums: perVertex(Float64Array), groups: perVertex(Uint32Array) },
      (_, { sums, groups }) => new Tally(sums, groups),
    ),
  ),
  /** The lists of all aggregated levels, and their next free entry. */
  targets: arrayOf(Uint32Array, mostEntries),
  weights: arrayOf(Float32Array, mostEntries),
  used: arrayOf(Float64Array, 1),
  /** Levels take turns with these. */
  levels: several(
    2,
    together({
      starts: perVertex(Float64Array),
      lengths: perVertex(Uint32Array),
      strengths: perVertex(Float64Array),
    }),
  ),
}

export class Network {
  nodes = 0
  lists: Neighbours
  /** By node: the weights of its edges, with a self-loop's twice. */
  strengths: Float64Array
  readonly totalStrength: number
  /** Times two strengths, the weight that chance would put between them. */
  readonly chance: number
  /** The part of the run's progress that this level takes. */
  stretch = { done: 0, size: 1, total: 1 }
  /** The entries that the lists of this level take up. */
  private entries = 0

  /** Collective. */
  constructor(
    readonly graph: LigraGraph,
    readonly arrays: Made<typeof NETWORK_ARRAYS>,
    resolution: number,
  ) {
    const { vertexLists: lists, vertexStrengths } = arrays
    this.lists = lists
    this.strengths = vertexStrengths
    this.totalStrength = vertexSum(graph, VertexSubset.all(graph), (vertex) => {
      let sum = 0
      for (let end = lists.of(vertex), i = lists.start; i < end; i++)
        sum += (lists.targets[i] === vertex ? 2 : 1) * lists.weight(i)
      vertexStrengths[vertex] = sum
      return sum
    })
    this.chance = resolution / this.totalStrength
  }

  /** Collective. Back to the vertices, in these communities. */
  restart(found: Int32Array): void {
    const { vertexLists, vertexStrengths, nodeOf, communities } = this.arrays
    this.nodes = this.graph.vertices
    this.lists = vertexLists
    this.strengths = vertexStrengths
    vertexMap(this.graph, VertexSubset.all(this.graph), (vertex) => {
      nodeOf[vertex] = vertex
      communities[vertex] = found[vertex]
    })
  }

  /** Reports a share of this level. */
  progress(share: number): void {
    const { done, size, total } = this.stretch
    this.graph.progress(done + size * share, total)
  }

  /** The next loop takes this level's progress from one share to another. */
  beginStep(from: number, to: number): void {
    const { done, size, total } = this.stretch
    this.graph.beginStep(done + size * from, total, size * (to - from))
  }

  /** Adds a node's edges to the tally, by the groups of their other ends. */
  weigh(node: number, groups: Int32Array, lists = this.lists): void {
    const { tally } = this.arrays
    const { sums, groups: touched } = tally
    const { targets } = lists
    let { count } = tally
    for (let end = lists.of(node), i = lists.start; i < end; i++) {
      const weight = lists.weight(i)
      if (targets[i] === node || weight === 0) continue
      const group = groups[targets[i]]
      if (sums[group] === 0) touched[count++] = group
      sums[group] += weight
    }
    tally.count = count
  }

  /** Collective. Makes each part a node, in its community. Returns false if that would gain nothing. */
  aggregate(): boolean {
    const { graph, arrays } = this
    const { vertexLists, parts, nodeOf, tally, members, targets, weights } = arrays
    const { thread } = graph
    const [next] = arrays.levels.reverse()
    const count = thread.broadcast(() => this.numberParts(next.strengths))
    if (count === this.nodes) return false
    vertexMap(graph, VertexSubset.all(graph), (vertex) => {
      nodeOf[vertex] = parts[nodeOf[vertex]]
    })

    // Where the lists of this level leave too little room for the next, that is made from the vertices.
    const { starts, lengths } = next
    const used = new BigInt64Array(arrays.used.buffer)
    const unit = graph.out.weights ? Number(graph.info.weights?.max) : 1
    const first = this.lists === vertexLists ? 0 : Number(used[0])
    const isAnew = first === 0 || first + this.entries > targets.length
    const [lists, partOf] = isAnew ? [vertexLists, nodeOf] : [this.lists, parts]
    const grouped = members.sort(partOf.subarray(0, isAnew ? graph.vertices : this.nodes), count)
    if (thread.isLeader && isAnew) used[0] = 0n
    thread.barrier()
    this.beginStep(REFINED, 1)
    thread.forEachRange(count, GRAIN, (from, to) => {
      for (let part = from; part < to; part++) {
        for (let i = grouped.starts[part]; i < grouped.starts[part + 1]; i++)
          this.weigh(grouped.order[i], partOf, lists)
        lengths[part] = tally.count - Number(tally.sums[part] > 0)
        starts[part] = Number(Atomics.add(used, 0, BigInt(lengths[part])))
        for (let i = 0, at = starts[part]; i < tally.count; i++) {
          if (tally.groups[i] === part) continue
          targets[at] = tally.groups[i]
          weights[at++] = tally.sums[tally.groups[i]] / unit
        }
        tally.clear()
      }
    })
    this.entries = Number(used[0]) - (isAnew ? 0 : first)
    this.lists = new PartLists(targets, weights, starts, lengths, unit)
    Object.assign(this, { nodes: count, strengths: next.strengths })
    return true
  }

  /** Numbers the parts and their communities from 0, and returns how many parts there are. */
  private numberParts(strengths: Float64Array): number {
    const { nodes } = this
    const { parts, communities, integers } = this.arrays
    const [ofPart, ofCommunity] = integers.map((numbers) => numbers.fill(-1, 0, nodes))
    let [count, communityCount] = [0, 0]
    for (let node = 0; node < nodes; node++) {
      if (ofCommunity[communities[node]] < 0) ofCommunity[communities[node]] = communityCount++
      if (ofPart[parts[node]] < 0) {
        ofPart[parts[node]] = count
        strengths[count] = 0
        // No later node's is overwritten, as `count` is at most `node`.
        communities[count++] = ofCommunity[communities[node]]
      }
      parts[node] = ofPart[parts[node]]
      strengths[parts[node]] += this.strengths[node]
    }
    return count
  }
}

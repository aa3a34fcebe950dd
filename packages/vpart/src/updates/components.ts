// `wcc` where one partition holds every vertex: a union-find forest as the destination values, so
// that one pass over the edges in one direction is enough, however deep the graph is.
//
// Threads keep only the edges that join two trees, and the leader links those between flushes. Outside
// a flush, threads only point vertices at their own ancestors, which is harmless in any order.

import { portableWcc } from '@graphmill/algorithms/internal'
import type { VertexProgram } from '@graphmill/engine'
import { Rules } from '@graphmill/engine/internal'
import type { CursorVertex } from '@graphmill/out-of-core/internal'
import { inSteps, specialise } from '@graphmill/runtime/internal'
import { type RouteContext, type Sizes, takeEach, takeOwn } from '../run/context.js'
import { type EdgeBuffer, type Piece, SOURCES_PER_STEP } from '../run/source-stream.js'
import { Flushes, type Updates } from './updates.js'

/** Linking early spares later edges the buffer. */
const JOINS_PER_FLUSH = 2 ** 12

/** Each vertex sends its number once, and hears the least rank in its component. */
export const componentRules = () =>
  new Rules({
    ...portableWcc(),
    direction: 'out',
    everyRound: true,
    rounds: 1,
    send: (_, vertex) => (vertex as CursorVertex).number,
  } satisfies VertexProgram)

/** Copied by `specialise`, so that its arrays are constants. `joins` starts with its length. */
function forestLoops(arrays: EdgeBuffer & { parents: Int32Array; joins: Int32Array }) {
  function rootOf(parents: Int32Array, vertex: number): number {
    let at = vertex
    for (let parent = parents[at]; parent !== at; parent = parents[at]) {
      const grandparent = parents[parent]
      if (grandparent === parent) return parent
      parents[at] = grandparent
      at = grandparent
    }
    return at
  }

  function findJoins(from: number, to: number): void {
    const { starts, ends, messages, targets, parents, joins } = arrays
    let used = joins[0]
    for (let i = from; i < to; i++) {
      const root = rootOf(parents, messages[i] | 0)
      for (let edge = starts[i], end = ends[i]; edge < end; edge++) {
        const target = targets[edge] | 0
        if (parents[target] === root) continue
        const other = rootOf(parents, target)
        if (other === root) continue
        joins[++used] = root
        joins[++used] = other
      }
    }
    joins[0] = used
  }

  function link(found: Int32Array): void {
    const { parents } = arrays
    for (let at = 1, end = found[0]; at < end; at += 2) {
      const one = rootOf(parents, found[at])
      const other = rootOf(parents, found[at + 1])
      if (one !== other) parents[Math.max(one, other)] = Math.min(one, other)
    }
    found[0] = 0
  }

  return { findJoins, link }
}

const joinsFor = ({ tuning }: Sizes) => JOINS_PER_FLUSH + tuning.pieceEdges

export class Components implements Updates {
  static bytesFor(sizes: Sizes): number {
    const threadBytes = 8 * joinsFor(sizes) + 12 * sizes.tuning.blockVertices + 4
    return 8 * sizes.geometry.vertices + sizes.threads * threadBytes
  }

  /** A parent has a smaller number than its child. */
  private readonly parents: Int32Array
  /** By root. */
  private readonly leastRanks: Uint32Array
  /** By thread: the number of its vertices, then those vertices in pairs. */
  private readonly joins: Int32Array[]
  private readonly ranks: Uint32Array
  private readonly mail: Float64Array
  private readonly findJoins: ReturnType<typeof inSteps>
  private readonly flushes: Flushes

  constructor(
    private readonly context: RouteContext,
    edges: EdgeBuffer,
  ) {
    const { thread, workspace, geometry, tuning } = context
    const parents = workspace.take(Int32Array, geometry.vertices)
    for (let [vertex, end] = thread.share(geometry.vertices); vertex < end; vertex++)
      parents[vertex] = vertex
    this.parents = parents
    this.leastRanks = workspace.take(Uint32Array, geometry.vertices)
    this.joins = takeEach(context, Int32Array, 1 + 2 * joinsFor(context))
    this.joins[thread.index][0] = 0
    this.ranks = takeOwn(context, Uint32Array, tuning.blockVertices)
    this.mail = takeOwn(context, Float64Array, tuning.blockVertices)
    const { findJoins, link } = specialise(forestLoops)({
      ...edges,
      parents,
      joins: this.joins[thread.index],
    })
    this.findJoins = inSteps(SOURCES_PER_STEP, findJoins)
    this.flushes = new Flushes(thread, (isLast) => {
      if (thread.isLeader) for (const joins of this.joins) link(joins)
      if (thread.isLeader && isLast) this.label()
      thread.barrier()
    })
    thread.barrier()
  }

  begin(): void {}

  push(piece: Piece): void {
    if (this.joins[this.context.thread.index][0] > 2 * JOINS_PER_FLUSH) this.flushes.join()
    this.findJoins(piece.from, piece.to)
  }

  end(): void {
    this.flushes.joinUntilLast()
  }

  hasMail(): boolean {
    return true
  }

  mailOf(block: number): Float64Array {
    const { mail, parents, leastRanks } = this
    const first = block * mail.length
    for (let i = 0, count = Math.min(mail.length, parents.length - first); i < count; i++)
      mail[i] = leastRanks[parents[first + i]]
    return mail
  }

  /** Leaves every vertex pointing at its root. */
  private label(): void {
    const { parents, leastRanks, ranks } = this
    for (let first = 0; first < parents.length; first += ranks.length) {
      const count = Math.min(ranks.length, parents.length - first)
      this.context.io.readColumn('ranks', ranks.subarray(0, count), first)
      for (let i = 0; i < count; i++) {
        const root = parents[parents[first + i]]
        parents[first + i] = root
        if (root === first + i || ranks[i] < leastRanks[root]) leastRanks[root] = ranks[i]
      }
    }
  }
}

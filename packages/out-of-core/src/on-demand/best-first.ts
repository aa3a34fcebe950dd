// An asynchronous program, one vertex at a time. The active vertex with the best value sends next, and
// its neighbours apply the message at once. For distances that is Dijkstra's method, and each vertex
// sends just once. A change that goes against the order waits until the others are through, so no
// program needs more sweeps than it would need rounds.

import { ACTIVE, type Channel, type Pass, type Rules } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import type { DiskCarrier } from '../disk/rounds.js'
import type { VertexFile } from '../disk/vertex-file.js'
import type { KernelContext } from '../kernels/kernel.js'
import { PagedGraph } from './paged-graph.js'
import { PagedHeap } from './paged-heap.js'
import { carried, PagedVertices } from './paged-vertices.js'

/** A round, which only progress and checkpoints go by, has one vertex in so many send. */
const ROUNDS_PER_SWEEP = 32
/** For each vertex. A full heap drops the entries of values that have since changed. */
const HEAP_ENTRIES = 2

export class BestFirst implements DiskCarrier {
  static readonly stateBytes = () => 9
  static readonly scratchBytes = 2 * 16 * HEAP_ENTRIES

  readonly sendsAhead = true
  private readonly vertices: PagedVertices
  private now: PagedHeap
  private later: PagedHeap
  private readonly capacity: number
  private readonly sendersPerRound: number
  /** Turns a value into a key, of which the least is the best. */
  private readonly sign: number
  private readonly row = new Float64Array(1)

  constructor(context: KernelContext, rules: Rules, file: VertexFile) {
    const graph = new PagedGraph(context, BestFirst.stateBytes())
    this.capacity = HEAP_ENTRIES * graph.info.vertices
    this.now = new PagedHeap(graph.heapArray(this.capacity))
    this.later = new PagedHeap(graph.heapArray(this.capacity))
    this.vertices = new PagedVertices(context, graph, rules, file)
    this.sendersPerRound = Math.ceil(graph.info.vertices / ROUNDS_PER_SWEEP)
    this.sign = rules.channels[0].combiner === 'max' ? -1 : 1
  }

  run(pass: Pass): Float64Array {
    const { vertices, sign } = this
    if (pass.initialises || pass.readsFlags || pass.finishes)
      vertices.sweep(pass, undefined, (vertex) =>
        this.now.push(vertex, sign * vertices.values.get(vertex)),
      )
    else this.relax(pass)
    if (pass.keepsFlags) this.flagActive()
    return this.row
  }

  isQuiet(): boolean {
    return this.now.size + this.later.size === 0
  }

  flush(): void {
    this.vertices.flush()
  }

  private relax({ lane }: Pass): void {
    const { vertices, sign } = this
    const { window, values, side } = vertices
    const { send, receive } = side.stepsOf(lane)
    const channel = lane.channel as Channel
    const allLists = vertices.listsOf(channel)
    for (let senders = 0; senders < this.sendersPerRound && !this.isQuiet(); ) {
      if (this.now.size === 0) [this.now, this.later] = [this.later, this.now]
      const key = this.now.leastKey
      const vertex = this.now.pop()
      if (!this.isCurrent(vertex, key)) continue
      senders++
      let message = Number.NaN
      for (const lists of allLists) {
        for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
          const target = lists.targets.get(arc)
          if (target === vertex && channel.skipsSelfLoops) continue
          if (Number.isNaN(message)) {
            vertices.show(vertex)
            message = send(0)
          }
          vertices.show(target)
          const before = sign * window.values[0]
          if (receive(0, carried(channel, message, lists, arc)) === 0) continue
          values.set(target, window.values[0])
          const after = sign * window.values[0]
          this.activate(key <= after && after < before ? this.now : this.later, target, after)
        }
      }
    }
  }

  private isCurrent(vertex: number, key: number): boolean {
    return key === this.sign * this.vertices.values.get(vertex)
  }

  private activate(heap: PagedHeap, vertex: number, key: number): void {
    if (heap.size === this.capacity) heap.retain((each, its) => this.isCurrent(each, its))
    if (heap.size === this.capacity)
      throw new ProgramError(
        'its values go back and forth, which those of an asynchronous program may not. Leave asynchronous out.',
      )
    heap.push(vertex, key)
  }

  private flagActive(): void {
    const { flags } = this.vertices
    flags.fill(0)
    for (const heap of [this.now, this.later])
      heap.retain((vertex, key) => {
        if (this.isCurrent(vertex, key)) flags.set(vertex, ACTIVE)
        return this.isCurrent(vertex, key)
      })
  }
}

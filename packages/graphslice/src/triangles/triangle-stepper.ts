// Triangles through each vertex, and the local clustering coefficient. A worker's own lists are its
// pivots. Each list goes once to every worker that has a vertex on it, which intersects the two and
// credits the corners. A superstep does so for a share of the lists, in waves of bounded size.

import { cornerRules, hubPlaces, PIVOT_ROUNDS, PivotCounter } from '@graphmill/algorithms/internal'
import type { RecordReader, RecordWriter } from '@graphmill/shard-format/internal'
import { expectRanks, type RunContext, type Stepper } from '../run/stepper.js'
import { type Growing, words } from '../slice/growing.js'
import type { Slice } from '../slice/slice.js'
import { EarlierLists } from './earlier-lists.js'
import { matrixBytes } from './needs.js'
import { Tally } from './tally.js'

/** A wave ends when a peer's batch has its share of these, so nobody sends or gets much more. */
const WAVE_WORDS = 2 ** 17
const LEAST_BATCH_WORDS = 2 ** 11

export class TriangleStepper implements Stepper {
  round = 0
  readonly rounds = PIVOT_ROUNDS
  readonly presentation: Stepper['presentation']
  private readonly rules: ReturnType<typeof cornerRules>
  private readonly counter: PivotCounter
  private readonly credits: Tally
  private lists!: EarlierLists
  /** By peer: for each list its vertex's place, its length and its entries. */
  private readonly outgoing: Growing<Uint32Array>[]
  /** By peer: the position whose list it was sent last. */
  private readonly lastSent: Int32Array
  /** Beside the entries of the batch at hand. */
  private earned = new Int32Array(0)

  constructor(
    private readonly context: RunContext,
    readonly slice: Slice,
    private readonly algorithm: string,
  ) {
    const { graph, env } = context
    this.rules = cornerRules(algorithm, graph)
    this.presentation = { kind: this.rules.kind }
    const matrix = new Int32Array(Math.floor(matrixBytes(graph, env.network.workers) / 4))
    this.counter = new PivotCounter(new Int32Array(hubPlaces(graph)), matrix, this.rules.countsArcs)
    this.credits = this.newTally()
    this.outgoing = env.network.each(words)
    this.lastSent = new Int32Array(env.network.workers).fill(-1)
  }

  get progress(): Stepper['progress'] {
    return [this.round, this.rounds]
  }

  start(): boolean {
    const { env, graph } = this.context
    this.lists = new EarlierLists(env, graph, this.slice)
    this.counter.tabulate(this.lists)
    env.checkMemory()
    return false
  }

  step(): boolean {
    const { network } = this.context.env
    this.inWaves(
      this.round,
      this.rounds,
      (position) => this.send(position),
      () => {
        for (const [batch] of network.exchange((peer) => [this.outgoing[peer].take()]))
          this.count(batch)
        this.credits.deliver()
      },
    )
    return ++this.round === this.rounds
  }

  save(writer: RecordWriter): void {
    writer.json(this.round)
    writer.array(this.slice.ranks)
    this.credits.save(writer)
  }

  restore(reader: RecordReader): void {
    this.round = reader.json()
    expectRanks(this.slice, reader)
    this.credits.restore(reader)
    this.start()
  }

  finish() {
    const { network } = this.context.env
    const { indices } = this.lists
    const before = network.bytesSent
    const credits = this.credits.finish()
    this.context.traffic.bytesSent += network.bytesSent - before
    const neighbours = this.rules.isCoefficient ? this.countNeighbours() : undefined
    const values = new Float64Array(indices.length)
    for (let at = 0; at < indices.length; at++)
      values[indices[at]] = neighbours
        ? this.rules.coefficient(credits[at], neighbours[at])
        : credits[at]
    return { values, warnings: [] }
  }

  summarise: Stepper['summarise'] = (_, scan) => {
    let sum = 0
    scan((values) => {
      sum = values.reduce((total, value) => total + value, sum)
    })
    return this.rules.summary(sum)
  }

  private newTally(): Tally {
    const { env, graph, traffic } = this.context
    return new Tally(env.network, this.slice.ranks.length, hubPlaces(graph), traffic)
  }

  /** A peer needs the list only up to its last pivot. Returns the longest batch that has grown. */
  private send(position: number): number {
    const { lastSent, outgoing } = this
    const { starts, entries } = this.lists
    const { worker, workers } = this.context.env.network
    const start = starts[position]
    let longest = 0
    for (let last = starts[position + 1] - 1, peers = 0; last > start && peers < workers; last--) {
      const peer = (entries[last] >>> 1) % workers
      if (lastSent[peer] === position) continue
      lastSent[peer] = position
      peers++
      const batch = outgoing[peer]
      batch.push(position * workers + worker)
      batch.push(last + 1 - start)
      for (let at = start; at <= last; at++) batch.push(entries[at])
      longest = Math.max(longest, batch.length)
      if (peer !== worker) this.context.traffic.messages++
    }
    return longest
  }

  private count(batch: Uint32Array): void {
    if (this.earned.length < batch.length) this.earned = new Int32Array(2 * batch.length)
    const { counter, credits, earned, lists } = this
    for (let start = 2; start < batch.length; ) {
      const end = start + batch[start - 1]
      const own = counter.count(batch, start, end, earned, lists)
      if (own > 0) credits.add(batch[start - 2], own)
      for (let at = start; own > 0 && at < end; at++) {
        if (earned[at] > 0) credits.add(batch[at] >>> 1, earned[at])
        earned[at] = 0
      }
      start = end + 2
    }
  }

  /** Collective. A vertex's neighbours are those on its list, and those whose lists it is on. */
  private countNeighbours(): Float64Array {
    const { starts, entries } = this.lists
    const tally = this.newTally()
    let added = 0
    this.inWaves(
      0,
      1,
      (position) => {
        for (let at = starts[position]; at < starts[position + 1]; at++, added++)
          tally.add(entries[at] >>> 1, 1)
        return added / this.context.env.network.workers
      },
      () => {
        tally.deliver()
        added = 0
      },
    )
    const neighbours = tally.finish()
    for (let at = 0; at < neighbours.length; at++) neighbours[at] += starts[at + 1] - starts[at]
    return neighbours
  }

  /** Collective. Visits every so-manieth position, each of which returns how full a batch now is. */
  private inWaves(
    first: number,
    stride: number,
    visit: (position: number) => number,
    exchange: () => void,
  ): void {
    const { env, traffic } = this.context
    const { network } = env
    const vertices = this.slice.ranks.length
    const limit = Math.max(LEAST_BATCH_WORDS, WAVE_WORDS / network.workers)
    const before = network.bytesSent
    let position = first
    do {
      for (let size = 0; position < vertices && size < limit; position += stride)
        size = visit(position)
      exchange()
      env.checkMemory()
      env.tick({ phase: this.algorithm, done: this.round, total: this.rounds })
    } while (!network.all(position >= vertices))
    traffic.bytesSent += network.bytesSent - before
  }
}

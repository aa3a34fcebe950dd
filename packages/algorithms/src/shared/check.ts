// What the verifiers share: the graph in plain arrays, and a way to fail.

import type { Job, Result } from '@graphmill/engine'
import { type Direction, type Summary, sourceVertices } from '@graphmill/engine/internal'
import { ProgramError, type RunControl } from '@graphmill/runtime'
import { quoted, type Reporter, throttled, throwIfAborted } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { arcCount, type EdgeDirection } from '@graphmill/shard-format/internal'
import type { Lists } from './lists.js'
import { listsAlong } from './parameters.js'

/** A result that its verifier rejects: a fault in an engine, never in the input. */
export class VerificationError extends ProgramError {}

const RELATIVE_TOLERANCE = 1e-6
/** Vertices between two reports, where each takes next to no time. */
const STRIDE = 1024

export function isClose(actual: number, expected: number): boolean {
  return (
    actual === expected ||
    (Number.isFinite(expected) &&
      Math.abs(actual - expected) <= RELATIVE_TOLERANCE * Math.abs(expected))
  )
}

/** Checks a result serially, by another method than the engines use. */
export interface Verifier<Parameters = object> {
  /** What it holds beyond eight doubles for each vertex: mostly its own copy of the lists. */
  bytes: (graph: GraphInfo, parameters: Parameters) => number
  /** Calls `check.fail`, or one of its `expect` methods, if the result is wrong. */
  verify: (check: Check<Parameters>) => void
}

/** One result under examination. Everything here is indexed by the store's vertex numbers. */
export class Check<Parameters = unknown> {
  readonly parameters: Parameters
  readonly graph: GraphInfo
  readonly values: Float64Array
  readonly ranks: Uint32Array
  readonly source: number | undefined
  /** All of them, ascending. */
  readonly sources: Uint32Array
  private verticesByRank: Uint32Array | undefined
  private readonly report: Reporter

  constructor(
    readonly job: Job,
    readonly result: Result,
    { signal, onProgress }: RunControl = {},
  ) {
    this.report = throttled((progress) => {
      onProgress?.(progress)
      throwIfAborted(signal)
    })
    const { store, columns } = result
    this.parameters = job.parameters as Parameters
    this.graph = store.graph
    this.values = new Float64Array(this.graph.vertices)
    this.ranks = new Uint32Array(this.graph.vertices)
    for (let rank = 0; rank < this.graph.vertices; rank++) {
      const vertex = store.vertexOfRank(rank)
      if (rank % STRIDE === 0) this.report('reading the result', rank, this.graph.vertices)
      this.ranks[vertex] = rank
      this.values[vertex] = columns[0].at(rank)
    }
    this.sources = sourceVertices(job, store)
    this.source = this.sources.at(0)
  }

  /** Says how far the verifier is. It may be called for every vertex. */
  progress(done: number, total: number): void {
    this.report('verifying', done, total)
  }

  loadAlong(direction: Direction, withWeights = false): Lists[] {
    return listsAlong(direction, this.graph.directed).map((list) => this.load(list, withWeights))
  }

  load(direction: EdgeDirection, withWeights = false): Lists {
    const { store } = this.result
    const { start } = store.adjacency(direction)
    const offsets = new Float64Array(this.graph.vertices + 1).map((_, vertex) => start(vertex))
    const targets = new Uint32Array(arcCount(this.graph))
    store.file(store.edgeFile(direction, 'targets')).read(targets, 0)
    if (!withWeights || !this.graph.weights) return { offsets, targets }
    const weights = new Float64Array(targets.length)
    store.file(store.edgeFile(direction, 'weights')).read(weights, 0)
    return { offsets, targets, weights }
  }

  /** The undirected graph without self-loops. */
  loadSimple(): Lists {
    const lists = this.loadAlong('both')
    const offsets = new Float64Array(this.graph.vertices + 1)
    const targets = new Uint32Array(lists.length * arcCount(this.graph))
    const lastSeenBy = new Int32Array(this.graph.vertices).fill(-1)
    for (let vertex = 0, count = 0; vertex < this.graph.vertices; offsets[++vertex] = count) {
      if (vertex % STRIDE === 0) this.report('reading the graph', vertex, this.graph.vertices)
      lastSeenBy[vertex] = vertex
      for (const list of lists) {
        for (let arc = list.offsets[vertex]; arc < list.offsets[vertex + 1]; arc++) {
          if (lastSeenBy[list.targets[arc]] !== vertex) targets[count++] = list.targets[arc]
          lastSeenBy[list.targets[arc]] = vertex
        }
      }
    }
    return { offsets, targets: targets.subarray(0, offsets[this.graph.vertices]) }
  }

  /** The result's rows for edges that have this source. */
  edgesFrom(vertex: number): { target: number; value: number }[] {
    const rows: { target: number; value: number }[] = []
    this.verticesByRank ??= this.ranks.map((_, rank) => this.result.store.vertexOfRank(rank))
    const { verticesByRank } = this
    this.result.edges?.(this.ranks[vertex], (rank, value) => {
      if (verticesByRank[rank] === undefined) this.fail(vertex, 'has an edge to no vertex')
      rows.push({ target: verticesByRank[rank], value })
    })
    return rows
  }

  /** Each value must be the least rank among the vertices with the same root. */
  expectGroups(roots: Uint32Array): { count: number; largest: number } {
    const least = new Float64Array(roots.length).fill(Infinity)
    const sizes = new Uint32Array(roots.length)
    for (const [vertex, root] of roots.entries()) {
      least[root] = Math.min(least[root], this.ranks[vertex])
      sizes[root]++
    }
    this.expectValues(roots.map((root) => least[root]))
    return {
      count: sizes.reduce((count, size) => count + Number(size > 0), 0),
      largest: sizes.reduce((most, size) => Math.max(most, size), 0),
    }
  }

  /** Each value must be 0 or 1, and the summary's `size` their sum. */
  expectMembers(): void {
    const stray = this.values.findIndex((value) => value !== 0 && value !== 1)
    if (stray >= 0) this.fail(stray, `has ${this.values[stray]}, which is neither 0 nor 1`)
    this.expectSummary({ size: this.values.reduce((sum, value) => sum + value, 0) })
  }

  /** Each vertex with the value 1 must have this score, if the result has scores. */
  expectScores(scoreOf: (vertex: number) => number): void {
    const { scores, store } = this.result
    for (let rank = 0; scores && rank < this.values.length; rank++) {
      const vertex = store.vertexOfRank(rank)
      if (this.values[vertex] === 1 && scores.at(rank) !== scoreOf(vertex))
        this.fail(vertex, `has the score ${scores.at(rank)}, but should have ${scoreOf(vertex)}`)
    }
  }

  /** For a figure of the summary that may be near zero. */
  expectNear(name: string, expected: number): void {
    const isNear =
      Math.abs(Number(this.result.summary[name]) - expected) <=
      1e-9 * Math.max(1, Math.abs(expected))
    if (!isNear) this.expectSummary({ [name]: expected })
  }

  fail(vertex: number, problem: string): never {
    const id = this.result.store.ids.nameOf(this.ranks[vertex])
    this.reject(`vertex ${quoted(id)} ${problem}`)
  }

  /** For a fault that is no one vertex's. */
  reject(problem: string): never {
    throw new VerificationError(`Verification of ${this.job.algorithm} failed: ${problem}.`)
  }

  /** Real values may differ by rounding; all others must be equal. */
  expectValues(expected: ArrayLike<number>): void {
    const { ids } = this.result.store
    const { kind } = this.result.columns[0]
    const show = (value: number) =>
      kind === 'vertex' && value >= 0 && value < expected.length ? quoted(ids.nameOf(value)) : value
    for (let vertex = 0; vertex < expected.length; vertex++) {
      const value = this.values[vertex]
      if (kind === 'real' ? isClose(value, expected[vertex]) : value === expected[vertex]) continue
      this.fail(vertex, `has ${show(value)}, but should have ${show(expected[vertex])}`)
    }
  }

  expectSummary(expected: Summary): void {
    for (const [name, value] of Object.entries(expected)) {
      const actual = this.result.summary[name]
      if (Number.isInteger(value) ? actual === value : isClose(Number(actual), Number(value)))
        continue
      this.reject(`the summary gives ${name} as ${actual}, not ${value}`)
    }
  }
}

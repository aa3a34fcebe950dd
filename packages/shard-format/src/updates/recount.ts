// Keeps what is known about a graph exact while its arcs change.

import type { Pacer } from '@graphmill/runtime/internal'
import type { Patch } from '../patch/patch.js'
import { type StoreHandle, StoreReader } from '../read/store-reader.js'
import {
  arcCount,
  type DegreeSummary,
  type EdgeDirection,
  type GraphInfo,
  UNIT_WEIGHTS,
  weightBytes,
} from '../schema/graph-info.js'

const binOf = (degree: number) => 32 - Math.clz32(degree)

class Degrees {
  private readonly histogram = Array<number>(33).fill(0)
  /** The highest that any changed vertex has now. */
  private highest = 0
  private lostMax = false
  private owner = 0
  private change = 0

  constructor(
    private readonly old: DegreeSummary,
    private readonly degreeOf: (vertex: number) => number,
  ) {
    Object.assign(this.histogram, old.histogram)
  }

  /** Owners must ascend. */
  note(owner: number, change: number): void {
    if (owner !== this.owner) this.settle()
    this.owner = owner
    this.change += change
  }

  /** Only if the busiest vertex has lost edges does it take a search for the next. */
  async finish(start: (vertex: number) => number, pacer: Pacer): Promise<DegreeSummary> {
    this.settle()
    const { histogram, old } = this
    const vertices = histogram.reduce((sum, count) => sum + count)
    const top = histogram.findLastIndex((count) => count > 0)
    let max = Math.max(this.highest, this.lostMax ? 0 : old.max)
    for (let vertex = 0, unseen = histogram[top]; max < old.max && unseen > 0; vertex++) {
      const degree = start(vertex + 1) - start(vertex)
      if (binOf(degree) === top) unseen--
      max = Math.max(max, degree)
      if (pacer.isDue()) await pacer.pause('counting degrees', vertex, vertices)
    }
    return { max, histogram: histogram.slice(0, binOf(max) + 1) }
  }

  private settle(): void {
    if (this.change === 0) return
    const before = this.degreeOf(this.owner)
    this.histogram[binOf(before)]--
    this.histogram[binOf(before + this.change)]++
    this.highest = Math.max(this.highest, before + this.change)
    this.lostMax ||= before === this.old.max
    this.change = 0
  }
}

export class Recount {
  /** In edges. */
  readonly tally = { added: 0, removed: 0, reweighted: 0, unchanged: 0 }
  private readonly degrees: Record<EdgeDirection, Degrees>
  private readonly old: GraphInfo
  private readonly range: NonNullable<GraphInfo['weights']>
  /** Of the weights that were written. */
  private readonly written = { min: Infinity, max: -Infinity, bytes: 1 }
  private lostBound = false
  private selfLoops = 0

  constructor(
    graph: GraphInfo,
    degreeOf: (direction: EdgeDirection) => (vertex: number) => number,
    private readonly bringsWeights: boolean,
  ) {
    this.old = graph
    this.range = graph.weights ?? UNIT_WEIGHTS
    this.degrees = {
      out: new Degrees(graph.degrees.out, degreeOf('out')),
      in: new Degrees(graph.degrees.in, degreeOf(graph.directed ? 'in' : 'out')),
    }
  }

  /** With the arc's weights, NaN where it is not there. */
  note(direction: EdgeDirection, owner: number, neighbour: number, before: number, after: number) {
    const change = Number(Number.isNaN(before)) - Number(Number.isNaN(after))
    this.degrees[direction].note(owner, change)
    if (direction === 'in' || (!this.old.directed && owner > neighbour)) return
    const kind = [
      'removed',
      Object.is(before, after) ? 'unchanged' : 'reweighted',
      'added',
    ] as const
    this.tally[kind[change + 1]]++
    if (owner === neighbour) this.selfLoops += change
    if (before !== after && change <= 0) {
      const { min, max, bytes } = this.range
      this.lostBound ||=
        before === min || before === max || (bytes !== 1 && weightBytes(before) === bytes)
    }
    if (Number.isNaN(after)) return
    this.written.min = Math.min(this.written.min, after)
    this.written.max = Math.max(this.written.max, after)
    this.written.bytes = Math.max(this.written.bytes, weightBytes(after))
  }

  async finish(files: StoreHandle['files'], patch: Patch, pacer: Pacer): Promise<GraphInfo> {
    const { old, tally, degrees } = this
    const graph = {
      ...old,
      edges: old.edges + tally.added - tally.removed,
      selfLoops: old.selfLoops + this.selfLoops,
      weights: old.weights || this.bringsWeights ? this.range : undefined,
    }
    const updated = new StoreReader({ graph, files, patch })
    const out = await degrees.out.finish(updated.adjacency('out').start, pacer)
    const inward = old.directed
      ? await degrees.in.finish(updated.adjacency('in').start, pacer)
      : out
    return {
      ...graph,
      weights: graph.weights && (await this.rangeOf(updated, pacer)),
      degrees: { out, in: inward },
    }
  }

  /** If an edge at a bound has gone, the weights are searched until all bounds are met again. */
  private async rangeOf(store: StoreReader, pacer: Pacer) {
    const { range, written } = this
    const arcs = arcCount(store.graph)
    if (arcs === 0) return UNIT_WEIGHTS
    const isOldSure = !this.lostBound && this.old.edges > 0
    const oldBytes = range.bytes ?? 1
    let { min, max, bytes } = written
    const widen = (least: number, most: number, mostBytes: number) => {
      min = Math.min(min, least)
      max = Math.max(max, most)
      bytes = Math.max(bytes, mostBytes)
    }
    if (isOldSure) widen(range.min, range.max, oldBytes)
    const { weight } = store.adjacency('out')
    for (
      let arc = 0;
      arc < arcs && (min > range.min || max < range.max || bytes < oldBytes);
      arc++
    ) {
      const each = weight(arc)
      widen(each, each, weightBytes(each))
      if (pacer.isDue()) await pacer.pause('checking weights', arc, arcs)
    }
    // Where the store did not say, only a pass over all its weights could tell.
    return range.bytes ? { min, max, bytes } : { min, max }
  }
}

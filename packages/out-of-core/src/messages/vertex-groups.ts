// An interval's vertices in small groups, of which a pass loads and saves only those that it has work for.

import type { Cursor, Pass } from '@graphmill/engine/internal'
import { type Arena, fillShared } from '@graphmill/runtime/internal'
import type { VertexFile } from '../disk/vertex-file.js'
import type { Block } from '../shards/shards.js'
import type { Subgraph, VertexRange } from '../sweep/subgraph.js'

/** A group's state only rises. */
export const [IDLE, HAS_MAIL, LOADED, SENDS] = [0, 1, 2, 3]

export class VertexGroups implements Pick<Cursor, 'values' | 'flags' | 'mail'> {
  readonly values: Float64Array
  readonly flags: Uint8Array
  /** Once a vertex has applied its mail, this holds what it sends. */
  readonly mail: Float64Array
  readonly states: Uint8Array

  /** A group has two to the power of `bits` vertices. */
  constructor(
    readonly subgraph: Subgraph,
    readonly bits: number,
    private readonly file: VertexFile,
    private readonly pass: Pass,
    arena: Arena,
  ) {
    const { vertices } = subgraph
    this.values = arena.take(Float64Array, vertices * file.width)
    this.flags = arena.take(Uint8Array, vertices)
    this.mail = arena.take(Float64Array, vertices)
    this.states = arena.take(Uint8Array, Math.ceil(vertices / 2 ** bits))
  }

  rangeOf(group: number): VertexRange {
    return [group * 2 ** this.bits, Math.min(this.subgraph.vertices, (group + 1) * 2 ** this.bits)]
  }

  where(test: (state: number, group: number) => boolean): number[] {
    const groups: number[] = []
    for (let group = 0; group < this.states.length; group++)
      if (test(this.states[group], group)) groups.push(group)
    return groups
  }

  clearMail(group: number): void {
    fillShared(this.mail, Number.NaN, ...this.rangeOf(group))
    this.states[group] = HAS_MAIL
  }

  load(group: number): void {
    const [from, to] = this.rangeOf(group)
    if (this.states[group] === IDLE) this.clearMail(group)
    this.subgraph.loadVertices(from, to)
    this.file.load(this.pass, this.slice(from, to), this.subgraph.first + from)
    this.states[group] = LOADED
  }

  /** Writes those that were loaded, neighbours together. */
  save(): void {
    const { states } = this
    for (let group = 0; group < states.length; group++) {
      if (states[group] < LOADED) continue
      const [from] = this.rangeOf(group)
      while (group + 1 < states.length && states[group + 1] >= LOADED) group++
      const [, to] = this.rangeOf(group)
      this.file.save(this.pass, this.slice(from, to), this.subgraph.first + from)
    }
  }

  /** Whether one of a block's sources may have something to send. */
  sendsTo({ lowSource, highSource }: Block): boolean {
    for (let group = lowSource >>> this.bits; group <= highSource >>> this.bits; group++)
      if (this.states[group] === SENDS) return true
    return false
  }

  /** What each of some vertices sends. */
  collect(sources: Uint32Array, into: Float64Array): void {
    const { states, mail, bits } = this
    for (let i = 0; i < into.length; i++)
      into[i] = states[sources[i] >>> bits] === SENDS ? mail[sources[i]] : Number.NaN
  }

  private slice(from: number, to: number) {
    const { width } = this.file
    return {
      values: this.values.subarray(from * width, to * width),
      flags: this.flags.subarray(from, to),
    }
  }
}

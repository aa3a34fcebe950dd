// What an engine provides for an update program that adds and removes edges.

import type { File } from '@graphmill/runtime/internal'

/** The graph as it is now. Every method but `request` is collective. */
export interface Topology {
  readonly vertices: number
  readonly edges: number
  /** From any hook. NaN removes the edge, and `undefined` keeps the weight of one that is there. */
  request(source: number, target: number, weight: number | undefined): void
  /** In place of the engine's usual sweep. */
  sweep(): void
  /** Between iterations: takes the changes that wait, and merges them into the shards. */
  merge(): void
  /** For a program at rest. Waits until the stream has brought changes, or returns false at its end. */
  awaitStream(): boolean
  /** Plain data from which, with the run's file of values, `restore` goes on. On the leader only. */
  readonly state: unknown
  restore(state: unknown): void
  /** Writes what has changed into the result's file from a position on, and returns plain data about it. */
  finish(result: File, position: number): unknown
}

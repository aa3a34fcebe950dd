// How one channel's numbers get from their senders to their receivers.

import type { ChannelTraits, Pass, View } from '@graphmill/engine/internal'
import type { Block } from '../layout/shape.js'

/** All of a run's routes use the same memory and scratch space, one at a time. */
export interface Route {
  /** Collective. Before its first pass, and after any other route's. */
  enter(): void
  /** Collective. For each partition in turn. Returns whether any of its blocks has mail. */
  hear(partition: number, report: (share: number) => void): boolean
  /** Blocks count within the partition. */
  hasMail(index: number): boolean
  /** The caller leaves it empty. */
  mailOf(index: number, place: Block): Float64Array
  /** For the block that this thread has in memory. */
  send(pass: Pass, place: Block): void
  /** After a pass that has sent. */
  post(): void
  /** Collective. */
  isQuiet(): boolean
}

const REVERSED: Record<View, View> = { out: 'in', in: 'out', both: 'both', simple: 'simple' }

/** Messages that are tallied are pulled, along the lists that lead back to their senders. */
export const layoutViewOf = ({ view, tally }: ChannelTraits) => (tally ? REVERSED[view] : view)

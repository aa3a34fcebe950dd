// The built-ins' compiled loops, from ../assembly. Most cover the vertices `from` up to `to`.

import { CompiledLoops } from '@graphmill/runtime/internal'

/** An array's `byteOffset` in the heap. */
type At = number
type Range = [from: number, to: number]
type Lists = [offsets: At, targets: At]
type Teleports = [toEach: number, toSource: number]

interface PageRankLoops {
  /** Returns the rank that lies on sinks. */
  startRanks(...args: [...Range, outOffsets: At, shares: At, source: number, ...Teleports]): number
  /** Stores the damped sum of each list's shares. */
  sumShares(
    ...args: [...Range, ...Lists, shares: At, sums: At, vertices: number, damping: number]
  ): void
  /** Turns those sums into shares. Returns the change, and stores the rank that now lies on sinks. */
  shareRanks(
    ...args: [...Range, outOffsets: At, shares: At, sums: At, toEach: number, stranded: At]
  ): number
  /** Turns shares into ranks. */
  finishRanks(...args: [...Range, outOffsets: At, shares: At]): void
}

interface BfsLoops {
  clear(start: At, bytes: number): void
  resetSearch(...args: [...Range, vertices: number, hops: At, seen: At]): void
  /** From a range of the queue. Returns the edges of the vertices that it adds. */
  pushLevel(
    ...args: [...Range, ...Lists, hops: At, seen: At, queue: At, tail: At, depth: number, batch: At]
  ): number
  /** Level after level, until one has `mostWork` vertices and edges, or all have had the `budget`. */
  pushAlone(
    ...args: [...Lists, hops: At, seen: At, queue: At, state: At, mostWork: number, budget: number]
  ): void
  /** For every `step`-th vertex, counts those that a pull would try, the entries it would read, and those it would find. */
  probePull(
    ...args: [
      first: number,
      step: number,
      vertices: number,
      ...Lists,
      hops: At,
      seen: At,
      depth: number,
      counts: At,
    ]
  ): void
  /** Sets the bits of a range of the queue. */
  markLevel(...args: [...Range, queue: At, level: At]): void
  /** Adds the new vertices to `size`, and returns their edges. */
  pullLevel(
    ...args: [
      ...Range,
      ...Lists,
      offsets: At,
      hops: At,
      seen: At,
      level: At,
      next: At,
      depth: number,
      size: At,
    ]
  ): number
  listLevel(...args: [...Range, level: At, queue: At, tail: At]): void
}

interface WccLoops {
  /** Takes the first neighbour of each list, or the first two if the lists are the same. */
  sampleLists(...args: [...Range, ...Lists, ...Lists, parents: At, sampled: At]): void
  /** Leaves `sampled` zero. */
  joinSampled(...args: [...Range, parents: At, sampled: At]): void
  findRoot(parents: At, vertex: number): number
  /** Along the lists of all vertices but those in the set of `skipped`, which may be -1. */
  joinLists(...args: [...Range, ...Lists, parents: At, skipped: number]): void
  /** Makes each parent a root. `results` counts the roots and keeps the largest size. `ranks` may be -1. */
  tallyRoots(
    ...args: [...Range, parents: At, ranks: At, giant: number, sizes: At, leads: At, results: At]
  ): void
  labelByRank(...args: [...Range, parents: At, leads: At]): void
}

interface SsspLoops {
  resetDistances(...args: [...Range, shared: At, source: number]): void
  emptyBuckets(own: At): void
  /** With the vertices that wait. */
  refillBuckets(...args: [...Range, shared: At, own: At]): void
  /** How many buckets lie between this slot and the first that is in use, or -1. */
  lowestBucket(own: At, slot: number): number
  /** Moves a bucket's entries to a list, as far as it has room, and returns how many. */
  shareBucket(own: At, slot: number, list: At, room: number): number
  relaxShared(list: At, count: number, shared: At, own: At): number
  /** Goes through this thread's buckets while each fits the list. */
  relaxOwn(
    shared: At,
    own: At,
    slot: number,
    mostAhead: number,
    list: At,
    room: number,
    budget: number,
  ): void
  /** Turns states into distances, and returns how many are finite. */
  collectDistances(...args: [...Range, shared: At]): number
}

export type KernelLoops = PageRankLoops & BfsLoops & WccLoops & SsspLoops

export const KERNEL_LOOPS = new CompiledLoops<KernelLoops>('ligra', import.meta.url)

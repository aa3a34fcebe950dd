// The builder's compiled loops, from ../assembly. A record is a source and a target, and then any
// weight; its `width` is in bytes.

import { CompiledLoops } from '@graphmill/runtime/internal'

/** An array's `byteOffset` in the workspace. */
type At = number
type Flag = boolean

/** For the counts of a radix sort. */
export const RADIX_TABLE_BYTES = 24_576

export interface BuildLoops {
  clear(start: At, bytes: number): void
  /** Stores the largest source and the largest target. */
  largestEnds(records: At, count: number, width: number, results: At): void
  /** Counts each record's ends in the tables of their sides. */
  tallyEnds(records: At, count: number, width: number, sources: At, targets: At): void
  /** The same in bytes. Overwrites the records with the slots that carried 256, and returns how many. */
  tallyInBytes(records: At, count: number, width: number, bytes: At, firstTarget: number): number
  addTallies(table: At, bytes: At, count: number): void
  /** Replaces each record's ends by their entries in those tables. */
  translate(records: At, count: number, width: number, sources: At, targets: At): void
  /** How many records have their ends at most `span` apart. */
  countLocal(records: At, count: number, width: number, span: number): number
  /** Lists the used slots' ids as u64, and returns how many. `undeclaredIds` counts the undeclared, and has the first. */
  listIds(
    table: At,
    count: number,
    firstId: number,
    ids: At,
    histogram: At,
    undeclaredIds: At,
  ): number
  /** Lists the used slots' degree classes, and returns how many. */
  classifySlots(table: At, count: number, classes: At): number
  /** Gives the used slots these vertices, or for 0 their ranks, and returns how many. */
  numberSlots(table: At, count: number, firstRank: number, vertices: At): number
  /** Gives each rank the `next` vertex of its class, and lists the ranks by class, each class up to its end. */
  placeByClass(
    classes: At,
    count: number,
    firstRank: number,
    next: At,
    vertices: At,
    ranks: At,
    ends: At,
  ): void

  /**
   * Writes the ids' numbers, two to a record, and returns how many the table then knows. A span is
   * an id's start and end in the text. Bit 0 of `sides` is that of the even ids, bit 1 of the odd.
   */
  internIds(
    slots: At,
    mask: number,
    entries: At,
    keys: At,
    known: number,
    text: At,
    spans: At,
    count: number,
    sides: number,
    areDeclared: Flag,
    numbers: At,
    width: number,
    hashes: At,
  ): number
  rehashIds(slots: At, mask: number, entries: At, keys: At, from: number, to: number): void
  /** The first id that is not plainly of a kind to skip, or `to`. */
  nextUnusualId(entries: At, keys: At, from: number, to: number, text: Flag, integers: Flag): number
  /** Spells words that lie two to a record, each in ten bytes of the text. */
  spellIntegers(words: At, count: number, width: number, text: At, spans: At): void
  startIdSort(pairs: At, from: number, to: number, entries: At, keys: At, integers: Flag): void
  /** Sorts two or more ids, but for the groups that it lists in `spare` as (pairs, count, depth). Returns how many. */
  sortIdLevel(
    pairs: At,
    count: number,
    depth: number,
    entries: At,
    keys: At,
    spare: At,
    tables: At,
  ): number
  /** Returns how many ids had room. `results` gets the bytes used, and keeps the longest key's length. */
  writeIdRun(
    pairs: At,
    count: number,
    entries: At,
    keys: At,
    numbers: At,
    buffer: At,
    room: number,
    results: At,
  ): number
  /** Returns the run that needs more input, -1 when the output is full, or -2 at the end. */
  mergeIds(
    state: At,
    cursors: At,
    tree: At,
    leaves: number,
    holders: At,
    lastKey: At,
    example: At,
    histogram: At,
    integers: Flag,
    entries: At,
    classes: At,
    mostIds: number,
    text: At,
    textRoom: number,
    textBefore: number,
  ): number
  /** Gives each numbered id its rank in `table`, or its vertex in the degree order. */
  placeIds(placements: At, numbers: At, count: number, byDegree: Flag, starts: At, table: At): void

  indexSplitters(tables: At, cells: number, shift: number): void
  /** Appends records to their buckets until one is full, and returns how many it took. */
  scatterForward(
    records: At,
    count: number,
    outputWidth: number,
    tables: At,
    shift: number,
    targetBits: number,
  ): number
  scatterBackward: BuildLoops['scatterForward']
  /** Turns narrow arcs back into records, in place. */
  widenArcs(words: At, count: number, firstSource: number, targetBits: number): void
  /** Overwrites both arrays with a `SortedPiece`, and `results` with its fields in order, as f64. */
  sortIntoLists(
    records: At,
    spare: At,
    count: number,
    width: number,
    firstSource: number,
    lastSource: number,
    targetBits: number,
    rule: number,
    tables: At,
    results: At,
  ): void
  /** Of the weights of `count` records. */
  mergeWeights(weights: At, count: number, rule: number): number
  /** Writes where these vertices' lists start, as u64, and returns the bytes of `lists` that it passed. */
  listOffsets(lists: At, firstVertex: number, count: number, firstArc: number, offsets: At): number
  /** Adds the degrees between `count + 1` offsets to their bins, and returns the largest. */
  binDegrees(offsets: At, count: number, bins: At): number
}

export const BUILD_LOOPS = new CompiledLoops<BuildLoops>('shard-format', import.meta.url)

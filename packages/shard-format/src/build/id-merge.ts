// Merges sorted runs of ids into the store's dictionary, and tells each run where its ids landed.

import { ResourceError } from '@graphmill/runtime'
import { type Arena, formatCount, KIB, option, say } from '@graphmill/runtime/internal'
import type { IdSide } from '../schema/graph-info.js'
import { MAX_ID_BYTES, MAX_VERTICES } from '../schema/limits.js'
import type { IdRun } from './id-runs.js'
import { KEY_SLACK_BYTES } from './id-stage.js'
import type { NumberingContext, Undeclared } from './numbering.js'
import { beyond, type Spill, type SpillAddress } from './spill.js'
import { emptyHistogram } from './vertex-order.js'

/** For each id of a run, in the run's order: its rank, degree class and place in that class. */
export const PLACEMENT_BYTES = 12
const SHORTEST_RECORD_BYTES = 10

const IDS_PER_STEP = 8192
const TEXT_BYTES_PER_STEP = 64 * KIB
const MAX_RUN_BUFFER_BYTES = 256 * KIB
const MIN_RUN_BUFFER_BYTES = 256

// Words that the compiled merge shares with this file: of each run's cursor, and of its own state.
const [AT, END, HAS_MORE, PLACEMENT, CURSOR_WORDS] = [0, 1, 2, 3, 8]
const [IDS, TEXT_BYTES, UNDECLARED, EXAMPLE_LENGTH, SIDES, STATE_WORDS] = [1, 2, 3, 4, 5, 16]
const FINISHED = -2

export interface MergedIds {
  sides: IdSide[]
  histogram: Float64Array
  undeclared: Undeclared
  /** For each run. */
  placements: SpillAddress[]
  /** One byte for each rank. */
  classes: SpillAddress
}

/** Keeps one run's buffers going: its records in, and their placements out. */
class RunFeed {
  readonly placements: SpillAddress
  private readonly input: Uint8Array
  private readonly output: Uint8Array
  private readBytes = 0
  private placedBytes = 0

  constructor(
    private readonly spill: Spill,
    private readonly run: IdRun,
    private readonly cursor: Uint32Array,
    { arena, bufferBytes }: { arena: Arena; bufferBytes: number },
  ) {
    const inputBytes = bufferBytes + run.longestKey
    // The output never fills before the input is used up.
    const mostIds = Math.min(run.count, Math.ceil(inputBytes / SHORTEST_RECORD_BYTES) + 1)
    this.placements = spill.reserve(run.count * PLACEMENT_BYTES)
    this.input = arena.take(Uint8Array, inputBytes + KEY_SLACK_BYTES).subarray(0, inputBytes)
    this.output = arena.take(Uint8Array, mostIds * PLACEMENT_BYTES)
    cursor.set([this.input.byteOffset, this.input.byteOffset, 1, this.output.byteOffset])
  }

  refill(): void {
    const { input, cursor, run } = this
    const kept = cursor[END] - cursor[AT]
    const added = Math.min(input.length - kept, run.bytes - this.readBytes)
    input.copyWithin(0, cursor[AT] - input.byteOffset, cursor[END] - input.byteOffset)
    this.spill.read(input.subarray(kept, kept + added), beyond(run, this.readBytes))
    this.readBytes += added
    cursor[AT] = input.byteOffset
    cursor[END] = input.byteOffset + kept + added
    cursor[HAS_MORE] = Number(this.readBytes < run.bytes)
    this.flush()
  }

  flush(): void {
    const { output, cursor } = this
    const placed = output.subarray(0, cursor[PLACEMENT] - output.byteOffset)
    this.spill.write(placed, beyond(this.placements, this.placedBytes))
    this.placedBytes += placed.length
    cursor[PLACEMENT] = output.byteOffset
  }
}

/** A tree of losers in which every run waits with an empty key: each node has its right half's first. */
function startTree(arena: Arena, leaves: number): Uint32Array {
  const tree = arena.take(Uint32Array, 4 * leaves).fill(0)
  for (let node = 1; node < leaves; node++) {
    let leaf = 2 * node + 1
    while (leaf < leaves) leaf *= 2
    tree[4 * node + 2] = leaf - leaves
  }
  return tree
}

/** Runs on one thread, with the whole workspace. */
export function mergeRuns(
  { thread, loops, columns, workspace, bipartite }: NumberingContext,
  runs: IdRun[],
  { spill, integers }: { spill: Spill; integers: boolean },
): MergedIds {
  const arena = workspace.borrow()
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, runs.length)))
  const state = arena.take(Uint32Array, STATE_WORDS).fill(0)
  const cursors = arena.take(Uint32Array, leaves * CURSOR_WORDS).fill(0)
  const tree = startTree(arena, leaves)
  const holders = arena.take(Uint32Array, leaves)
  const [last, example] = [0, 1].map(() => arena.take(Uint8Array, MAX_ID_BYTES + KEY_SLACK_BYTES))
  const histogram = emptyHistogram(arena)
  const entries = arena.take(BigUint64Array, IDS_PER_STEP)
  const groups = arena.take(Uint8Array, IDS_PER_STEP)
  const text = arena.take(Uint8Array, TEXT_BYTES_PER_STEP + MAX_ID_BYTES + KEY_SLACK_BYTES)
  const buffers = { arena, bufferBytes: runBufferBytes(runs, arena) }
  const feeds = runs.map(
    (run, index) => new RunFeed(spill, run, cursors.subarray(index * CURSOR_WORDS), buffers),
  )
  const mentions = runs.reduce((sum, run) => sum + run.count, 0)
  const classes = spill.reserve(mentions)

  if (!integers) columns.write('ids.offsets', new BigUint64Array(1), 0)
  for (let [status, rank, textBytes] = [0, 0, 0]; status !== FINISHED; ) {
    status = loops.mergeIds(
      state.byteOffset,
      cursors.byteOffset,
      tree.byteOffset,
      leaves,
      holders.byteOffset,
      last.byteOffset,
      example.byteOffset,
      histogram.byteOffset,
      integers,
      entries.byteOffset,
      groups.byteOffset,
      IDS_PER_STEP,
      text.byteOffset,
      TEXT_BYTES_PER_STEP,
      textBytes,
    )
    if (status >= 0) {
      feeds[status].refill()
      continue
    }
    if (rank + state[IDS] > MAX_VERTICES)
      throw new ResourceError(`A graph can have at most ${formatCount(MAX_VERTICES)} vertices.`)
    const ids = entries.subarray(0, state[IDS])
    if (integers) columns.write('ids.integers', ids, 8 * rank)
    else {
      columns.write('ids.offsets', ids, 8 * (rank + 1))
      columns.write('ids.text', text.subarray(0, state[TEXT_BYTES]), textBytes)
    }
    spill.write(groups.subarray(0, ids.length), beyond(classes, rank))
    rank += ids.length
    textBytes += state[TEXT_BYTES]
    state[IDS] = state[TEXT_BYTES] = 0
    thread.throwIfStopped()
    thread.progress('merging ids', rank)
  }
  for (const feed of feeds) feed.flush()

  const sides = (bipartite ? [0, 1] : [0]).map((side) => ({
    count: state[SIDES + 2 * side],
    negative: state[SIDES + 2 * side + 1],
  }))
  const undeclared = {
    count: state[UNDECLARED],
    example: state[UNDECLARED] > 0 ? spell(example, state[EXAMPLE_LENGTH] | 0, integers) : '',
  }
  const placements = feeds.map((feed) => feed.placements)
  return { sides, histogram: histogram.slice(), undeclared, placements, classes }
}

/** An integer has 8 bytes, and the sign of its length. */
function spell(example: Uint8Array, length: number, isInteger: boolean): string {
  const bytes = Buffer.from(example.subarray(0, Math.abs(length)))
  if (!isInteger) return bytes.toString()
  return String(length < 0 ? bytes.readBigInt64LE() : bytes.readBigUInt64LE())
}

function runBufferBytes(runs: IdRun[], arena: Arena): number {
  const growth = 1 + PLACEMENT_BYTES / SHORTEST_RECORD_BYTES
  // A run of long ids has few of them to place.
  const fixedFor = ({ longestKey, count }: IdRun) =>
    Math.min(growth * longestKey, longestKey + PLACEMENT_BYTES * count) + 192
  const fixed = runs.reduce((sum, run) => sum + fixedFor(run), 0)
  const bytes = Math.floor((arena.freeBytes - fixed) / (growth * runs.length))
  if (bytes < MIN_RUN_BUFFER_BYTES) {
    throw new ResourceError(
      say`The ids fill ${formatCount(runs.length)} sorted runs, more than this much memory can merge. Double ${option('memory')}.`,
    )
  }
  return Math.min(MAX_RUN_BUFFER_BYTES, bytes)
}

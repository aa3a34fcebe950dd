// Sorts one batch of ids into a run for the merge.

import { type Arena, KIB } from '@graphmill/runtime/internal'
import { KEY_SLACK_BYTES } from './id-stage.js'
import type { IdBatch } from './id-table.js'
import { RADIX_TABLE_BYTES } from './loops.js'
import type { NumberingContext } from './numbering.js'
import { beyond, type Spill, type SpillAddress } from './spill.js'

const IDS_PER_STEP = 2 ** 14
/** It holds the longest id. */
const BUFFER_BYTES = 96 * KIB

/** So many `bytes` of (u32 key length, u32 tally, key) in key order; then each one's u32 number. */
export interface IdRun extends SpillAddress {
  bytes: number
  count: number
  longestKey: number
}

interface RunOptions {
  runs: Spill
  integers: boolean
  arena: Arena
  /** Called often, since a batch may take a second. */
  onStep(): void
}

export function writeSortedRun(
  { loops, spool }: NumberingContext,
  batch: IdBatch,
  { runs, integers, arena, onStep }: RunOptions,
): IdRun {
  const { count, keyBytes } = batch
  const entries = arena.take(Uint32Array, 2 * (count + 1))
  const keys = arena.take(Uint8Array, keyBytes + KEY_SLACK_BYTES)
  const pairs = arena.take(Uint32Array, 2 * count).byteOffset
  const spare = arena.take(Uint32Array, 2 * count)
  const tables = arena.take(Uint8Array, RADIX_TABLE_BYTES).byteOffset
  const buffer = arena.take(Uint8Array, BUFFER_BYTES)
  const results = arena.take(Uint32Array, 2).fill(0)
  const ids = [entries.byteOffset, keys.byteOffset] as const
  spool.read(entries, batch)
  spool.read(keys.subarray(0, keyBytes), beyond(batch, entries.byteLength))
  spool.release(batch, entries.byteLength + keyBytes)

  for (let from = 0; from < count; from += IDS_PER_STEP)
    loops.startIdSort(pairs, from, Math.min(count, from + IDS_PER_STEP), ...ids, integers)
  for (const pending = count > 1 ? [pairs, count, 0] : []; pending.length > 0; ) {
    onStep()
    const [group, size, depth] = pending.splice(-3)
    const groups = loops.sortIdLevel(group, size, depth, ...ids, spare.byteOffset, tables)
    for (let i = 0; i < 3 * groups; i++) pending.push(spare[i])
  }

  const bytes = 8 * count + keyBytes
  const address = runs.reserve(bytes + 4 * count)
  for (let done = 0, written = 0; done < count; written += results[0]) {
    onStep()
    const numbers = spare.byteOffset + 4 * done
    const output = [buffer.byteOffset, BUFFER_BYTES, results.byteOffset] as const
    done += loops.writeIdRun(pairs + 8 * done, count - done, ...ids, numbers, ...output)
    runs.write(buffer.subarray(0, results[0]), beyond(address, written))
  }
  runs.write(spare.subarray(0, count), beyond(address, bytes))
  return { ...address, bytes, count, longestKey: results[1] }
}

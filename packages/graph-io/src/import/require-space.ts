// Whether the disks can hold an import. A file's size does not tell, since rows may be dropped or
// repeat, so where it leaves a doubt the edges are counted: first in a sample, and then all.

import { tmpdir } from 'node:os'
import { dirname } from 'node:path'
import { areOnOneDisk, MIB } from '@graphmill/runtime/internal'
import { leastDiskBytes } from '@graphmill/shard-format/internal'
import { type DiskNeed, lackOfRoom, requireRoom } from '../base/space.js'
import { FaultError } from '../files/faults.js'
import { countByPlan, type Job, makeRoomFor, type Reading } from './run-plan.js'

/** A well compressed table of columns comes closest to this. */
const MOST_DISK_BYTES_PER_BYTE = 64
const DECLARED_VERTEX_BYTES = 24
/** Of so many pieces of the file, the sample has one. */
const SAMPLING = 32
/** What is taken of an estimate, to be sure of it, and what is allowed for on top of a sample. */
const [SURE_SHARE, SAMPLE_MARGIN] = [0.9, 1.25]

/** For `requireRoom`. A store that will not outlive the process is in scratch space. */
export function placesOf(
  { site, options }: Pick<Reading, 'site' | 'options'>,
  { scratchBytes, storeBytes }: { scratchBytes: number; storeBytes: number },
): [DiskNeed, DiskNeed?] {
  const folder = options.scratch ?? tmpdir()
  const home = dirname(dirname(site.folder))
  if (options.durable === false && areOnOneDisk(folder, home))
    return [{ folder, bytes: scratchBytes + storeBytes }]
  return [
    { folder, bytes: scratchBytes },
    { folder: home, bytes: storeBytes },
  ]
}

export function hasAmpleRoom(inputBytes: number, reading: Reading): boolean {
  const bytes = (MOST_DISK_BYTES_PER_BYTE / 2) * inputBytes
  return !lackOfRoom(...placesOf(reading, { scratchBytes: bytes, storeBytes: bytes }))
}

export async function requireImportSpace(job: Job, reading: Reading): Promise<void> {
  const needs = await makeRoomFor(job, reading)
  const declared = job.declared?.counts.reduce((sum, count) => sum + count, 0) ?? 0
  const declaredBytes = (DECLARED_VERTEX_BYTES * declared) / MOST_DISK_BYTES_PER_BYTE
  if (hasAmpleRoom(needs.inputBytes + declaredBytes, reading)) return

  const { directed, weighted, duplicates } = job.options
  for (let sampling = SAMPLING; ; sampling = 1) {
    const counted = await countByPlan({ ...job, sampling }, reading.options)
    if (needs.inputBytes > MIB) await reading.options.team.reclaimMemory()
    // A sample may have passed over an earlier one.
    if ('fault' in counted && sampling > 1) continue
    if ('fault' in counted) throw new FaultError(counted.fault)
    const { census, isWhole } = counted
    const [exact, guessed] = isWhole ? [1, SURE_SHARE] : Array(2).fill(SAMPLING * SAMPLE_MARGIN)
    const size = {
      directed,
      weighted: weighted || duplicates === 'sum',
      hasTextIds: census.hasTextIds,
      mentions: exact * census.mentions,
      arcs: guessed * census.edges * (directed ? 1 : 2),
      vertices: Math.max(declared, guessed * census.vertices),
      textBytes: guessed * census.textBytes,
    }
    const places = placesOf(reading, leastDiskBytes(size, needs))
    if (isWhole) return requireRoom('Importing', ...places)
    if (!lackOfRoom(...places)) return
  }
}

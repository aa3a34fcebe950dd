// What each thread does during an import: carry out the plan, then build the store.

import type { Thread } from '@graphmill/runtime'
import { collectGarbage, formatCount, KIB, MIB } from '@graphmill/runtime/internal'
import {
  type BuildLocation,
  type BuildOptions,
  type BuildResult,
  buildStore,
  type GraphSink,
  MAX_VERTICES,
} from '@graphmill/shard-format/internal'
import { DECLARED_VERTICES_PER_EDGE, FREELY_DECLARED_VERTICES } from '../base/limits.js'
import type { Filter } from '../condition/filter.js'
import type { Part, Plan, ReadContext, Reader, Tally } from '../contract/plan.js'
import { awaitBytes } from '../files/arrival.js'
import { type Fault, FaultError } from '../files/faults.js'
import { type Input, NotYetArrived } from '../files/input.js'
import { edgeTableReader } from '../table/edge-table.js'
import { vertexTableReader } from '../table/vertex-table.js'
import { lineStartFrom } from '../text/pieces.js'
import { type Census, censusOf, countingSink } from './census.js'
import { filteredSink } from './weight-filter.js'

const MAX_PIECE_BYTES = 2 * MIB
/** Even a small file is cut up, so that it takes the same path as a large one. */
const PIECES_PER_THREAD = 4
/** No format has so many files of its own, so these are the parts of a table. */
const MANY_PARTS = 8
const SMALL_PART_BYTES = MIB
/** Each part's reader has fresh buffers, which would pile up against the memory cap. */
const [GARBAGE_BYTES_PER_PART, BYTES_BETWEEN_COLLECTIONS] = [64 * KIB, 4 * MIB]

interface PartOutcome {
  tally: Tally
  fault?: Fault
}

export interface ImportJob extends Pick<Plan, 'parts' | 'declared'> {
  site: BuildLocation
  options: BuildOptions
  /** Read each part in one piece. */
  serial: boolean
  /** A condition that the readers do not apply themselves. */
  weightFilter?: Filter
  /** As in `ReadContext`. */
  wantsDropped?: boolean
}

/** `rows` are all that a condition saw. */
export type ImportOutcome = { built: BuildResult; tallies: Tally[]; rows: Tally } | { fault: Fault }

/** Of so many pieces of each file, one is read, where the reader allows that. */
export type CountJob = Omit<ImportJob, 'site'> & { sampling: number }
export type CountOutcome = { census: Census; isWhole: boolean } | { fault: Fault }

export async function prepareImport({ parts }: ImportJob) {
  const readers = await readersOf(parts)
  return (thread: Thread, job: ImportJob) => importPlan(thread, job, readers)
}

export async function prepareCount({ parts }: CountJob) {
  const readers = await readersOf(parts)
  return (thread: Thread, job: CountJob) => countPlan(thread, job, readers)
}

/** Most files are tables, and a thread starts sooner without the formats' modules. */
async function readersOf(parts: Part[]): Promise<Reader<unknown>[]> {
  const readers: Reader<never>[] = [edgeTableReader, vertexTableReader]
  const find = (part: Part) => readers.find(({ name }) => name === part.reader) as Reader<unknown>
  if (!parts.every(find)) {
    const { FORMATS } = await import('../formats/list.js')
    readers.push(...FORMATS.flatMap((format) => format.readers ?? []))
  }
  for (const part of parts) await find(part).load?.(part.layout)
  return parts.map(find)
}

/** Reads as an import does, and builds nothing. */
function countPlan(thread: Thread, job: CountJob, readers: Reader<unknown>[]): CountOutcome {
  const { parts, weightFilter, serial } = job
  const isWhole =
    job.sampling === 1 ||
    serial ||
    parts.length >= MANY_PARTS ||
    readers.some((each) => each.serial)
  const { sink: own, seen } = countingSink(job.options)
  const sink = weightFilter ? filteredSink(own, weightFilter, { entries: 0, firstSeen: {} }) : own
  const common = { thread, sink }
  const small = readSmallParts(common, readers, parts)
  for (const [index, part] of parts.entries()) {
    const { tally, fault } =
      small.get(index) ?? readPart(common, readers[index], part, serial, isWhole ? 1 : job.sampling)
    if (fault) return { fault }
    if (!isWhole || part.input.isGrowing) continue
    // A damaged header must not pass for a lack of space.
    const claim = brokenPromise(part, tally) ?? (index === 0 && unbackedClaim(job, tally))
    if (claim) return { fault: claim }
  }
  return { census: censusOf(thread.gather(seen)), isWhole }
}

function importPlan(thread: Thread, job: ImportJob, readers: Reader<unknown>[]): ImportOutcome {
  const tallies: Tally[] = []
  let fault: Fault | undefined
  const { parts, weightFilter, wantsDropped } = job
  const weighed: Tally = { entries: 0, firstSeen: {} }
  const built = buildStore(thread, job.site, job.options, (own) => {
    const sink = weightFilter ? filteredSink(own, weightFilter, weighed, wantsDropped) : own
    const common = { thread, sink, wantsDropped }
    const small = readSmallParts(common, readers, parts)
    for (const [index, part] of parts.entries()) {
      const outcome = small.get(index) ?? readPart(common, readers[index], part, job.serial)
      tallies.push(outcome.tally)
      fault = outcome.fault ?? brokenPromise(part, outcome.tally)
      if (fault) return false
    }
    fault = unbackedClaim(job, tallies[0])
    if (!fault && job.declared) addDeclared(thread, sink, job.declared)
    return !fault
  })
  if (!built) return { fault: fault as Fault }
  const ofEdges = tallies.filter((_, index) => parts[index].reader !== vertexTableReader.name)
  return { built, tallies, rows: sumOf(weightFilter ? thread.gather(weighed) : ofEdges) }
}

function sumOf(tallies: Tally[]): Tally {
  const total = { entries: 0, dropped: 0, firstSeen: {} as Tally['firstSeen'] }
  for (const { entries, dropped = 0, firstSeen } of tallies) {
    total.entries += entries
    total.dropped += dropped
    for (const [oddity, offset] of Object.entries(firstSeen))
      total.firstSeen[oddity] = Math.min(offset, total.firstSeen[oddity] ?? Infinity)
  }
  return total
}

type Common = Pick<ReadContext, 'thread' | 'sink' | 'wantsDropped'>

/** Collective. Among many parts, a small one is read whole by one thread, which waits for no other. */
function readSmallParts(
  common: Common,
  readers: Reader<unknown>[],
  parts: Part[],
): Map<number, PartOutcome> {
  if (parts.length < MANY_PARTS) return new Map()
  const { thread } = common
  const hasFailed = thread.allocate(Int32Array, 1)
  const own: [number, PartOutcome][] = []
  // A reader may leave its work to the leader, which here is whoever has the part.
  const alone: Thread = Object.create(thread, {
    isLeader: { value: true },
    progress: { value() {} },
  })
  let garbageBytes = 0
  while (Atomics.load(hasFailed, 0) === 0) {
    const index = thread.claim()
    if (index >= parts.length) break
    const { input, layout } = parts[index]
    if (input.end - input.start > SMALL_PART_BYTES) continue
    const tally: Tally = { entries: 0, firstSeen: {} }
    const context: ReadContext = {
      ...common,
      thread: alone,
      input,
      tally,
      forEachPiece(scanner, body) {
        scanner.seek(input.start, input.end)
        body()
      },
      forEachUnit(count, body) {
        for (let unit = 0; unit < count; unit++) body(unit)
      },
      countEntry: () => void tally.entries++,
    }
    const fault = faultOf(() => readers[index].read(context, layout), input, hasFailed)
    own.push([index, { tally, fault }])
    thread.progress('reading', index + 1, parts.length)
    garbageBytes += GARBAGE_BYTES_PER_PART + input.end - input.start
    if (garbageBytes < BYTES_BETWEEN_COLLECTIONS) continue
    garbageBytes = 0
    collectGarbage()
  }
  return new Map(thread.gather(own).flat())
}

function faultOf(read: () => void, input: Input, hasFailed: Int32Array): Fault | undefined {
  try {
    read()
    return undefined
  } catch (error) {
    if (!(error instanceof FaultError || error instanceof NotYetArrived)) throw error
    Atomics.store(hasFailed, 0, 1)
    if (error instanceof FaultError) return error.fault
    return { input, offset: Infinity, message: '', isPremature: true }
  }
}

/** Collective. */
function readPart(
  common: Common,
  reader: Reader<unknown>,
  { input, arrival, layout }: Part,
  serial: boolean,
  sampling = 1,
): PartOutcome {
  const { thread } = common
  const tally: Tally = { entries: 0, firstSeen: {} }
  const bytes = input.end - input.start
  const pieceBytes = serial
    ? bytes
    : Math.min(MAX_PIECE_BYTES, Math.ceil(bytes / (PIECES_PER_THREAD * thread.count)))
  // Pieces are claimed in order and always finished, so the earliest fault is never missed.
  const hasFailed = thread.allocate(Int32Array, 1)
  const context: ReadContext = {
    ...common,
    input,
    tally,
    forEachPiece(scanner, body) {
      while (Atomics.load(hasFailed, 0) === 0) {
        const from = input.start + thread.claim() * sampling * pieceBytes
        const end = arrival ? awaitBytes(thread, arrival, from + pieceBytes) : input.end
        if (from >= end) return
        const to = Math.min(end, from + pieceBytes)
        const start = lineStartFrom(input, from, to)
        if (start < to) {
          scanner.seek(start, to === end ? to : lineStartFrom({ ...input, end }, to))
          body()
        }
        thread.progress('reading', to - input.start, end - input.start)
      }
    },
    forEachUnit(count, body) {
      while (Atomics.load(hasFailed, 0) === 0) {
        const index = thread.claim() * sampling
        if (index >= count) return
        body(index)
        thread.progress('reading', index + 1, count)
      }
    },
    countEntry(scanner) {
      if (++tally.entries % 2 ** 16 !== 0) return
      thread.throwIfStopped()
      thread.progress('reading', scanner.offsetOf(scanner.at), input.end)
    },
  }

  const reads = thread.isLeader || !reader.serial
  const fault = reads ? faultOf(() => reader.read(context, layout), input, hasFailed) : undefined
  const all = thread.gather({ tally, fault })
  const total = sumOf(all.map((each) => each.tally))
  const faults = all.flatMap((each) => each.fault ?? [])
  return { tally: total, fault: faults.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0)).at(0) }
}

function brokenPromise({ input, promised }: Part, { entries }: Tally): Fault | undefined {
  if (!promised || entries === promised.entries || (entries > promised.entries && promised.orMore))
    return undefined
  const remedy = entries < promised.entries ? 'Check that it is whole, or correct' : 'Correct'
  return {
    input,
    message: `the header promises ${formatCount(promised.entries)} ${promised.what}, but the file has ${formatCount(entries)}. ${remedy} the header.`,
  }
}

/** A damaged count must not fill the disk with isolated vertices. */
function unbackedClaim(
  { declared, parts }: Pick<Plan, 'parts' | 'declared'>,
  { entries }: Tally,
): Fault | undefined {
  const claimed = declared?.counts.reduce((sum, count) => sum + count, 0) ?? 0
  const allowed = Math.min(
    MAX_VERTICES,
    FREELY_DECLARED_VERTICES + DECLARED_VERTICES_PER_EDGE * entries,
  )
  if (claimed <= allowed) return undefined
  return {
    input: parts[0].input,
    message: `the header declares ${formatCount(claimed)} vertices, and the limit for a file with so few edges is ${formatCount(allowed)}. Correct the header.`,
  }
}

function addDeclared(
  thread: Thread,
  sink: GraphSink,
  { first, counts }: NonNullable<Plan['declared']>,
) {
  for (const [side, count] of counts.entries()) {
    thread.forEachRange(count, 2 ** 20, (start, end) => {
      for (let index = start; index < end; index++) sink.addVertex(first + index, side)
    })
  }
}

// What each thread does during an import: carry out the plan, then build the store.

import { formatCount, MIB, type Thread } from '@graphmill/runtime/internal'
import {
  type BuildOptions,
  type BuildResult,
  type BuildSite,
  buildStore,
  type GraphSink,
  MAX_VERTICES,
} from '@graphmill/shard-format/internal'
import { adjacencyReader } from './formats/adjacency.js'
import { dimacsReader } from './formats/dimacs.js'
import { graphChiBinaryReader } from './formats/graphchi-binary.js'
import { groupsReader } from './formats/groups.js'
import { ligraBinaryReader } from './formats/ligra-binary.js'
import { ligraTextReader } from './formats/ligra-text.js'
import { arrayReader, coordinateReader } from './formats/matrix-market.js'
import { metisReader } from './formats/metis.js'
import { webGraphReader } from './formats/webgraph.js'
import { awaitBytes } from './input/arrival.js'
import { type Snag, SnagError } from './input/snags.js'
import { DECLARED_VERTICES_PER_EDGE, FREELY_DECLARED_VERTICES } from './limits.js'
import type { Part, Plan, ReadContext, Reader, Tally } from './plan.js'
import { edgeTableReader } from './table/edge-table.js'
import { vertexTableReader } from './table/vertex-table.js'
import { lineStartFrom } from './text/pieces.js'

const READERS: Reader<never>[] = [
  edgeTableReader,
  vertexTableReader,
  adjacencyReader,
  groupsReader,
  coordinateReader,
  arrayReader,
  metisReader,
  dimacsReader,
  ligraTextReader,
  ligraBinaryReader,
  graphChiBinaryReader,
  webGraphReader,
]

const MAX_PIECE_BYTES = 2 * MIB
/** Even a small file is cut up, so that it takes the same path as a large one. */
const PIECES_PER_THREAD = 4

export interface ImportJob extends Pick<Plan, 'parts' | 'declared'> {
  site: BuildSite
  options: BuildOptions
  /** Read each part in one piece. */
  serial: boolean
}

export type ImportOutcome = { built: BuildResult; tallies: Tally[] } | { snag: Snag }

export function importPlan(thread: Thread, job: ImportJob): ImportOutcome {
  const tallies: Tally[] = []
  let snag: Snag | undefined
  const built = buildStore(thread, job.site, job.options, (sink) => {
    for (const part of job.parts) {
      const outcome = readPart(thread, sink, part, job.serial)
      tallies.push(outcome.tally)
      snag = outcome.snag ?? brokenPromise(part, outcome.tally)
      if (snag) return false
    }
    snag = unbackedClaim(job, tallies[0])
    if (!snag && job.declared) addDeclared(thread, sink, job.declared)
    return !snag
  })
  return built ? { built, tallies } : { snag: snag as Snag }
}

/** Collective. */
function readPart(
  thread: Thread,
  sink: GraphSink,
  { reader: name, input, arrival, layout }: Part,
  serial: boolean,
) {
  const reader = READERS.find((candidate) => candidate.name === name) as Reader<unknown>
  const tally: Tally = { entries: 0, firstSeen: {} }
  const bytes = input.end - input.start
  const pieceBytes = serial
    ? bytes
    : Math.min(MAX_PIECE_BYTES, Math.ceil(bytes / (PIECES_PER_THREAD * thread.count)))
  // Pieces are claimed in order and always finished, so the earliest snag is never missed.
  const snagged = thread.allocate(Int32Array, 1)
  const context: ReadContext = {
    thread,
    sink,
    input,
    tally,
    forEachPiece(body) {
      while (Atomics.load(snagged, 0) === 0) {
        const from = input.start + thread.claim() * pieceBytes
        const end = arrival ? awaitBytes(thread, arrival, from + pieceBytes) : input.end
        if (from >= end) return
        const to = Math.min(end, from + pieceBytes)
        const start = lineStartFrom(input, from, to)
        if (start < to) body(start, to === end ? to : lineStartFrom({ ...input, end }, to))
        thread.progress('reading', to - input.start, end - input.start)
      }
    },
    countEntry(scanner) {
      if (++tally.entries % 2 ** 16 !== 0) return
      thread.throwIfStopped()
      thread.progress('reading', scanner.offsetOf(scanner.at), input.end)
    },
  }

  let snag: Snag | undefined
  try {
    if (thread.isLeader || !reader.serial) reader.read(context, layout)
  } catch (error) {
    if (!(error instanceof SnagError)) throw error
    snag = error.snag
    Atomics.store(snagged, 0, 1)
  }

  const all = thread.gather({ tally, snag })
  const total: Tally = { entries: 0, firstSeen: {} }
  for (const { entries, firstSeen } of all.map((each) => each.tally)) {
    total.entries += entries
    for (const [oddity, offset] of Object.entries(firstSeen)) {
      total.firstSeen[oddity] = Math.min(offset, total.firstSeen[oddity] ?? Infinity)
    }
  }
  const snags = all.flatMap((each) => each.snag ?? [])
  return { tally: total, snag: snags.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0)).at(0) }
}

function brokenPromise({ input, promised }: Part, { entries }: Tally): Snag | undefined {
  if (!promised || entries === promised.entries || (entries > promised.entries && promised.orMore))
    return undefined
  const remedy = entries < promised.entries ? 'Check that it is whole, or correct' : 'Correct'
  return {
    input,
    message: `the header promises ${formatCount(promised.entries)} ${promised.what}, but the file has ${formatCount(entries)}. ${remedy} the header.`,
  }
}

/** A damaged count must not fill the disk with isolated vertices. */
function unbackedClaim({ declared, parts }: ImportJob, { entries }: Tally): Snag | undefined {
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

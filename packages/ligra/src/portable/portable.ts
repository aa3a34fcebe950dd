// Runs a portable program.

import { listsAlong } from '@graphmill/algorithms/internal'
import {
  newCursor,
  type PortableTraits,
  type Rules,
  Schedule,
  VertexSide,
} from '@graphmill/engine/internal'
import { specialise } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { type StoreHandle, StoreReader } from '@graphmill/shard-format/internal'
import type { StoredLists } from '../codecs/stored-lists.js'
import { together } from '../graph/arrays.js'
import {
  type Declaration,
  type ProgramInput,
  type ProgramOutput,
  withArrays,
} from '../programs/kernel.js'
import { traverse } from '../traversal/traverse.js'
import { arraysFor, directionOf, isPlainSum, mergesLists, type PortableArrays } from './arrays.js'
import { LigraCarrier } from './carrier.js'
import { relaxing } from './message-steps.js'
import { LigraVertex } from './vertex.js'

const PIECE_VALUES = 2 ** 13

/** The calling thread has only a program's traits. */
export function portableDeclaration(info: GraphInfo, traits: PortableTraits) {
  const { channels, width } = traits
  const [list] = channels
    .filter(({ isDense, tally }) => isDense && !tally)
    .map((channel) => listsAlong(directionOf(channel), info.directed, true))
    .flatMap((lists) => (lists.length === 1 ? lists : []))
  const run = together(arraysFor(traits))
  const declaration: Declaration = { weights: true, ranks: true, passes: list && { list }, run }
  // Frontiers outlive a run, so they cannot lie in the compiled loops' heap.
  const isCompiled =
    channels.every(({ isDense }) => isDense) && channels.some((each) => isPlainSum(each, info))
  return {
    ...declaration,
    compiled: isCompiled ? { ...declaration, valueBytes: 8 * width } : undefined,
  }
}

interface Surroundings {
  /** The out-lists with their weights. */
  weighted: StoredLists
  /** Only for a program that reads attributes. */
  store?: StoreHandle
}

export const portableProgram = (rules: Rules, surroundings: Surroundings) =>
  withArrays(arraysFor(rules.traits), (input: ProgramInput, arrays) =>
    runRules(input, arrays, rules, surroundings),
  )

function runRules(
  { graph, sources }: ProgramInput,
  arrays: PortableArrays,
  rules: Rules,
  { weighted, store }: Surroundings,
): ProgramOutput {
  const { vertices, thread } = graph
  const { run, width, columns } = rules
  const { values, flags, sent, mail, outWeights } = arrays
  const cursor = { ...newCursor(), values, flags, mail: mail ?? new Float64Array(0) }
  const vertex = new LigraVertex(cursor, graph, weighted, sources, outWeights)
  const openStore = () => new StoreReader(store as StoreHandle)
  const side = new VertexSide(rules, cursor, vertex, { vertices, openStore })
  const carrier = new LigraCarrier(graph, rules, arrays, cursor, side)
  const schedule = new Schedule(rules, carrier)

  let isOver = schedule.start()
  const [lane] = rules.phases[0].lanes
  if (rules.traits.isAsynchronous && lane.channel && !mergesLists(lane.channel, graph)) {
    const operator = specialise(relaxing, ...lane.hooks)(graph, lane.channel, side.stepsOf(lane))
    const direction = directionOf(lane.channel)
    run.round = traverse(graph, carrier.takeFlagged(), operator, { direction }).rounds
    isOver = true
  }
  for (; !isOver; isOver = schedule.step()) graph.progress(...schedule.progress)
  schedule.finish()

  function scanFirstColumn(visit: (piece: Float64Array) => void): void {
    const piece = new Float64Array(PIECE_VALUES)
    for (let first = 0; first < vertices; first += piece.length) {
      const count = Math.min(piece.length, vertices - first)
      for (let i = 0; i < count; i++) piece[i] = values[(first + i) * width + columns[0].slot]
      visit(piece.subarray(0, count))
    }
  }
  const counters = new Uint32Array(sent.buffer, sent.byteOffset, vertices)
  const summary = thread.broadcast(() => rules.summarise(vertices, scanFirstColumn, counters))
  return {
    values,
    records: { width, columns },
    summary,
    iterations: run.round,
    ...rules.presentation,
  }
}

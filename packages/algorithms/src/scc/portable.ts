// Strong components by trimming and colouring (Orzan, 2004). Each vertex that is left takes the least
// rank that reaches it as its colour. One that keeps its own is the smallest of its component, which is
// all of that colour that it is reached from. Colours flow each way in turn, so that ids which rise
// along a chain of components do not free just one at a time.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import type { Phase, RecordRun } from '@graphmill/engine/internal'
import { groups, portable as wcc } from '../wcc/portable.js'

/** `work` is how many vertices that are left lead to it, and later its colour. */
const values = { component: 'vertex', work: 'integer' } as const

type Step<Combiner> = Phase<typeof values, RecordRun<never, object>, Combiner>
type Way = 'out' | 'in'

/** A vertex that nothing leads to is alone. Once it has gone, that may hold for others. */
const trim = (direction: Way): Step<'sum'> => ({
  direction,
  startsActive: (vertex) => vertex.component < 0,
  send: (vertex, { phaseRound }) => (phaseRound === 1 || vertex.component >= 0 ? 1 : null),
  combine: 'sum',
  apply(vertex, heard, { phaseRound }) {
    if (vertex.component >= 0) return
    vertex.work = phaseRound === 1 ? heard : vertex.work - heard
    if (vertex.work === 0) vertex.component = vertex.rank
  },
})

const colour = (direction: Way): Step<'min'> => ({
  direction,
  startsActive: (vertex) => vertex.component < 0,
  send: (vertex, { phaseRound }) => (phaseRound === 1 ? vertex.rank : vertex.work),
  combine: 'min',
  apply(vertex, least, { phaseRound }) {
    if (vertex.component >= 0) return
    const own = phaseRound === 1 ? vertex.rank : vertex.work
    vertex.work = Math.min(own, least)
    if (least < own) vertex.stayActive()
  },
})

/** Against the colours' flow, a vertex hears none above its own. They are negated to share the channel of `colour`. */
const confirm = (direction: Way): Step<'min'> => ({
  direction,
  startsActive: (vertex) => vertex.component < 0 && vertex.work === vertex.rank,
  send: (vertex) => -vertex.work,
  combine: 'min',
  apply(vertex, heard) {
    if (vertex.component < 0 && (vertex.work === -heard || vertex.work === vertex.rank))
      vertex.component = vertex.work
  },
})

const phases = {
  trimSources: trim('out'),
  trimSinks: trim('in'),
  colourForwards: colour('out'),
  confirmBackwards: confirm('in'),
  colourBackwards: colour('in'),
  confirmForwards: confirm('out'),
}

const TURNS: (keyof typeof phases)[] = [
  'trimSources',
  'trimSinks',
  'colourForwards',
  'confirmBackwards',
  'trimSources',
  'trimSinks',
  'colourBackwards',
  'confirmForwards',
]

export const portable = ({ graph }: ProgramContext<object>) =>
  !graph.directed
    ? wcc()
    : defineProgram({
        values,
        columns: ['component'],
        selfLoops: false,
        phases,
        variables: { turn: 0 },
        aggregates: { left: (vertex) => (vertex.component < 0 ? 1 : 0) },
        next: ({ totals, variables }) =>
          totals.left === 0 ? null : TURNS[++variables.turn % TURNS.length],
        progress: ({ totals }) => 1 - totals.left / graph.vertices,
        summary: groups,
      })

// Counts come from the vertex itself. Weights are summed along the edges, and where they may cancel, in
// two parts: a coarse one whose sums are exact, and the rest.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import type {
  Direction,
  FinishedRun,
  Phase,
  PortableProgram,
  RecordRun,
} from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { opposite } from '../shared/parameters.js'
import { highest } from '../shared/summaries.js'

const values = { degree: 'real', rest: 'real' } as const
const summary = (run: Pick<FinishedRun, 'forEachValue'>) => ({ max: highest(run) })

/** Multiples of this add up exactly at any vertex. */
export function grainOf({ weights = { min: 1, max: 1 }, degrees }: GraphInfo): number {
  const mostWeight = Math.max(-weights.min, weights.max) * (degrees.out.max + degrees.in.max)
  return Math.max(Number.MIN_VALUE, 2 ** (Math.ceil(Math.log2(mostWeight)) - 51))
}

export function portable({
  graph,
  parameters: { direction, weighted },
}: ProgramContext<{ direction: Direction; weighted: boolean }>): PortableProgram {
  const weights = weighted ? graph.weights : undefined
  // An undirected self-loop is stored once and counts twice.
  const hasLoopsToDouble = !graph.directed && graph.selfLoops > 0
  if (!weights && !hasLoopsToDouble) {
    const [hasOut, hasIn] = [
      !graph.directed || direction !== 'in',
      graph.directed && direction !== 'out',
    ]
    return defineProgram({
      values: { degree: 'real' },
      init(vertex) {
        vertex.degree = (hasOut ? vertex.outDegree : 0) + (hasIn ? vertex.inDegree : 0)
      },
      apply() {},
      rounds: 0,
      summary,
    })
  }

  const mayCancel = weights !== undefined && weights.min < 0 && weights.max > 0
  const grain = grainOf(graph)
  const coarse = (_: number, weight: number) =>
    mayCancel ? Math.round(weight / grain) * grain : weight
  const rest = (_: number, weight: number) => weight - coarse(0, weight)
  const summing = (
    selfLoops: boolean,
    add: (known: number, sum: number) => number,
  ): Phase<typeof values, RecordRun<never, object>, Record<string, 'sum'>> => ({
    direction: opposite(direction),
    selfLoops,
    rounds: 1,
    send: () => ({ coarse: 1, rest: 1 }),
    along: weights && { coarse, ...(mayCancel && { rest }) },
    combine: { coarse: 'sum', ...(mayCancel && { rest: 'sum' }) },
    apply(vertex, heard) {
      vertex.degree = add(vertex.degree, heard.coarse)
      if (mayCancel) vertex.rest = add(vertex.rest, heard.rest)
    },
  })
  const doubling = summing(false, (all, withoutLoop) => all + (all - withoutLoop))
  return defineProgram({
    values,
    columns: ['degree'],
    phases: { all: summing(true, (_, sum) => sum), ...(hasLoopsToDouble && { doubling }) },
    next: ({ phase }) => (phase === 'all' && hasLoopsToDouble ? 'doubling' : null),
    finish(vertex) {
      vertex.degree += vertex.rest
    },
    summary,
  })
}

// The set that a greedy pass finds in a random order, as on ligra. A vertex joins once no neighbour
// that is still undecided comes before it.

import { defineProgram, type ProgramContext } from '@graphmill/engine'
import { lot } from '../shared/chance.js'

/** A new member's message, which comes before every place. */
const JOINED = -Infinity

export const portable = ({ parameters: { seed } }: ProgramContext<{ seed: number }>) =>
  defineProgram({
    values: { member: 'boolean', score: 'integer', isOut: 'boolean' },
    columns: ['member', 'score'],
    direction: 'simple',
    phases: {
      count: {
        rounds: 1,
        send: () => 1,
        combine: 'sum',
        apply(vertex, neighbours) {
          vertex.score = neighbours
        },
      },
      choose: {
        send: (vertex) => (vertex.isOut ? null : vertex.member ? JOINED : lot(seed, vertex.rank)),
        combine: 'min',
        apply(vertex, first) {
          if (vertex.member || vertex.isOut) return
          if (first === JOINED) vertex.isOut = true
          else if (lot(seed, vertex.rank) < first) vertex.member = true
          else vertex.stayActive()
        },
      },
    },
    next: ({ phase }) => (phase === 'count' ? 'choose' : null),
    aggregates: { size: (vertex) => Number(vertex.member) },
  })

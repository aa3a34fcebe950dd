// How much of a source's influence reaches each vertex, if every hop weakens it.
//   graphmill run examples/influence.ts examples/kitchen.csv --source wheat --param decay=0.9

import { defineProgram, type ProgramContext } from 'graphmill'

export const parameters = { decay: 0.5 }

export default ({ parameters }: ProgramContext) =>
  defineProgram({
    values: { influence: 'real' },
    init: (vertex) => (vertex.influence = vertex.isSource ? 1 : 0),
    startsActive: (vertex) => vertex.isSource,
    send: (vertex) => vertex.influence * Number(parameters.decay),
    combine: 'max',
    apply: (vertex, heard) => (vertex.influence = Math.max(vertex.influence, heard)),
  })

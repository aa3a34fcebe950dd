// A program in TypeScript: the source's influence, which fades with each hop. It needs no build step:
//   graphmill run examples/influence.ts examples/kitchen.csv --source wheat --param decay=0.9

import type { ProgramContext, VertexProgram } from 'graphmill'

export const parameters = { decay: 0.5 }

export default ({ parameters }: ProgramContext): VertexProgram => ({
  init: (vertex) => (vertex.isSource ? 1 : 0),
  startsActive: (vertex) => vertex.isSource,
  send: (influence) => influence * Number(parameters.decay),
  combine: 'max',
  apply: (own, heard) => Math.max(own, heard),
})

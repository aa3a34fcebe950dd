// N-Triples and N-Quads: each line is a subject, a predicate, an object, perhaps a graph, and a dot.

import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf } from '../../contract/plan.js'
import { placeOf } from '../../files/faults.js'
import { statementFilter } from '../common/statements.js'
import { tripleReader } from './read.js'

const RESOURCE = '(<[^<>]*>|_:[^ <]+) ?'
const STATEMENT = new RegExp(
  `^${RESOURCE}<[^<>]*> ?("|<<|${RESOURCE}(<[^<>]*> ?|_:\\S+ ?)?\\.( ?#|$))`,
)
/** More than two ids and their punctuation. */
const LONGEST_START = 4096

async function planTriples(context: PlanContext): Promise<Plan> {
  const input = await context.text()
  const filter = statementFilter(context, input, ['subject', 'predicate', 'object'])
  return {
    filtersRows: true,
    description: 'N-Triples (edges from subject to object)',
    parts: [partOf(tripleReader, input, { filter })],
    review({ tallies: [{ firstSeen }] }) {
      if (firstSeen.literal === undefined) return
      context.warn(
        `${placeOf(input, firstSeen.literal)} has a literal as its object. Literals are values rather than vertices, so such statements gave only their subjects, and no edges.`,
      )
    },
  }
}

export const nTriples = defineFormat({
  name: 'n-triples',
  aliases: ['ntriples', 'n-quads', 'nquads'],
  extensions: ['nt', 'nq'],
  recognise: {
    bySignature: ({ filled }, { options }) =>
      !options.columns && STATEMENT.test(filled[0]?.tokens.join(' ').slice(0, LONGEST_START) ?? ''),
    byShape: ({ filled }, { isNamed }) =>
      isNamed && filled.some(({ tokens }) => /^(<|_:)/.test(tokens[0])),
  },
  plan: planTriples,
  readers: [tripleReader],
})

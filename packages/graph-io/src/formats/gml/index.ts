// GML: nested lists of keys and values, such as `graph [ node [ id 1 ] edge [ source 1 target 1 ] ]`.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { openingOf, warnOfIds, writeListing } from '../common/notations.js'
import { isInt32 } from '../common/write.js'
import {
  type AttributeRules,
  valueSpellers,
  writtenAttributes,
} from '../common/write-attributes.js'

const GRAPH = /^\s*([a-z]\w*\s+("[^"]*"|[^\s"[]+)\s+){0,16}graph\s*\[\s*(\w+[\s"[]|\]|$)/i
const BANNER = /^\s*Creator\s+"[^"]*"\s+(Version|graph)\b/

const withoutComments = (text: string) => text.replace(/^[ \t]*#.*/gm, '')
const startsGml = (text: string) => GRAPH.test(text) || BANNER.test(text)

const NAMED_ENTITIES: Record<string, string> = { '"': '&quot;', '&': '&amp;' }

/** GML is ASCII, and NetworkX reads nothing else. */
const spellText = (text: string) =>
  text.replace(/["&]|[^ -~]/gu, (each) => NAMED_ENTITIES[each] ?? `&#${each.codePointAt(0)};`)

/** An integer has 32 bits, and any other number needs a point. */
function spellNumber(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? '+INF' : '-INF'
  return isInt32(value) ? `${value}` : `${value}`.replace(/^(-?\d+)(e|$)/, '$1.0$2')
}

const ATTRIBUTE_RULES: AttributeRules = {
  format: 'GML',
  // Gephi knows the first two in any case, and igraph takes the others for numbers.
  reserved: /^(id|label|inf|nan)$/i,
  fitName: (name) =>
    name
      .normalize('NFD')
      .replace(/\p{Mark}/gu, '')
      .replace(/\W+/g, '_')
      .replace(/^(?![a-z])/i, 'a'),
}

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const weight = (value: number) => (graph.weights ? ` weight ${spellNumber(value)}` : '')
  const values = valueSpellers(writtenAttributes(job, ATTRIBUTE_RULES), ({ name, type }) =>
    type === 'number'
      ? (text) => ` ${name} ${spellNumber(Number(text))}`
      : (text) => ` ${name} "${spellText(text)}"`,
  )
  warnOfIds(
    job,
    /[^ -~]/,
    'GML spells what is not ASCII as entities, which igraph leaves undecoded',
  )
  return writeListing(job, {
    header: `graph [\n  directed ${graph.directed ? 1 : 0}\n`,
    vertex: {
      start: (rank) => `  node [ id ${rank} label "${spellText(ids.nameOf(rank))}"`,
      values,
      end: ' ]\n',
    },
    edge: (from, to, value) => `  edge [ source ${from} target ${to}${weight(value)} ]\n`,
    footer: ']\n',
  })
}

export const gml = defineFormat({
  name: 'gml',
  extensions: ['gml'],
  accepts: ['columns'],
  recognise: {
    byBytes: ({ text }) => startsGml(withoutComments(text)),
    bySignature({ input }, { isNamed }) {
      const text = withoutComments(openingOf(input))
      return startsGml(text) || (isNamed && /^\s*Creator\s+"|\b(graph|node)\s*\[/i.test(text))
    },
  },
  plan: async (context) => (await import('./parse.js')).planGml(context),
  writer: { sides: 'named', holdsAttributes: true, write },
})

// Graphviz's DOT, such as `digraph { a -> b -> { c d } [weight=2] }`.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { openingOf, warnOfIds, writeListing } from '../common/notations.js'
import { weightSpeller } from '../common/write.js'
import { valueSpellers, writtenAttributes } from '../common/write-attributes.js'

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*"?)|(?:#|\/\/)[^\r\n]*|\/\*.*?(?:\*\/|$)/gs
const HEADER = /^(strict\s+)?(di)?graph\b\s*(""(\s*\+\s*"")*|<[^{]*>|[^\s{"<]+)?\s*\{/i
/** An edge from "graph" in one of NetworkX's edge lists. */
const EDGE_WITH_DATA = /^graph \S+ \{('|\}\s+\S+ \S+ \{['}])/

/** Without comments, and with every string emptied. */
const outline = (text: string) =>
  text.replace(STRING_OR_COMMENT, (_, string) => (string ? '""' : ' ')).trimStart()
const startsDot = (text: string) => HEADER.test(text) && !EDGE_WITH_DATA.test(text)

/** A backslash cannot be escaped, so an odd one would swallow the quote or the line end after it. */
const ODD_BACKSLASH = /(?<!\\)(\\\\)*\\(?=["\r\n]|$)/
const ODD_BACKSLASHES = new RegExp(ODD_BACKSLASH, 'g')
const BARE_NAME = /^(?!(strict|(di|sub)?graph|node|edge)$)[a-z_]\w*$/i

const inQuotes = (text: string) => `"${text.replaceAll('"', '\\"')}"`

/** Text is always in quotes, which tells it from numbers and booleans. */
function vertexValues(job: ExportJob) {
  const fitText = (text: string) => text.replace(ODD_BACKSLASHES, '$&\\')
  return valueSpellers(writtenAttributes(job, { format: 'DOT', fitText }), ({ name, type }) => {
    const key = `${BARE_NAME.test(name) ? name : inQuotes(name)}=`
    return (text) =>
      key + (type !== 'text' && /^(-?[\d.]+|true|false)$/.test(text) ? text : inQuotes(text))
  })
}

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const isPlain = ids.kind === 'integer' && !ids.bipartite
  function id(rank: number): string {
    const name = ids.nameOf(rank)
    return isPlain && !name.startsWith('-') ? name : inQuotes(name)
  }
  const number = weightSpeller(job, '')
  function attributes(weight: number): string {
    const text = number(weight)
    return text && ` [weight=${/^[\d.]+$/.test(text) ? text : `"${text}"`}]`
  }
  const values = vertexValues(job)
  const operator = graph.directed ? '->' : '--'
  warnOfIds(job, /^%/, 'Graphviz renames a vertex whose id starts with "%"')
  // No semicolons: older versions of pydot find a vertex in the line end after the last one.
  return writeListing(job, {
    header: graph.directed ? 'digraph {\n' : 'graph {\n',
    vertex: {
      start: (rank) => `  ${id(rank)}`,
      values,
      before: [' [', ', '],
      end: '\n',
      endOfValues: ']\n',
    },
    edge: (from, to, weight) => `  ${id(from)} ${operator} ${id(to)}${attributes(weight)}\n`,
    footer: '}\n',
  })
}

export const dot = defineFormat({
  name: 'dot',
  aliases: ['graphviz'],
  extensions: ['dot', 'gv'],
  accepts: ['columns'],
  recognise: {
    byBytes: ({ text }) => startsDot(outline(text)),
    bySignature({ input, filled }, { isNamed }) {
      const text = outline(openingOf(input))
      if (startsDot(text)) return true
      const isAllComment = text === '' && filled.length > 0
      return isNamed && (isAllComment || /^(strict|digraph|graph)\b|\s-[->]\s/i.test(text))
    },
  },
  plan: async (context) => (await import('./parse.js')).planDot(context),
  writer: { sides: 'named', holdsAttributes: true, cannotHold: ODD_BACKSLASH, write },
})

// Graphviz's DOT, such as `digraph { a -> b -> { c d } [weight=2] }`.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { openingOf, warnOfIds, writeListing } from '../common/notations.js'
import { weightSpeller } from '../common/write.js'

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*"?)|(?:#|\/\/)[^\r\n]*|\/\*.*?(?:\*\/|$)/gs
const HEADER = /^(strict\s+)?(di)?graph\b\s*(""(\s*\+\s*"")*|<[^{]*>|[^\s{"<]+)?\s*\{/i
/** An edge from "graph" in one of NetworkX's edge lists. */
const EDGE_WITH_DATA = /^graph \S+ \{('|\}\s+\S+ \S+ \{['}])/

/** Without comments, and with every string emptied. */
const outline = (text: string) =>
  text.replace(STRING_OR_COMMENT, (_, string) => (string ? '""' : ' ')).trimStart()
const startsDot = (text: string) => HEADER.test(text) && !EDGE_WITH_DATA.test(text)

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const isPlain = ids.kind === 'integer' && !ids.bipartite
  function id(rank: number): string {
    const name = ids.nameOf(rank)
    return isPlain && !name.startsWith('-') ? name : `"${name.replaceAll('"', '\\"')}"`
  }
  const number = weightSpeller(job, '')
  function attributes(weight: number): string {
    const text = number(weight)
    return text && ` [weight=${/^[\d.]+$/.test(text) ? text : `"${text}"`}]`
  }
  const operator = graph.directed ? '->' : '--'
  warnOfIds(job, /^%/, 'Graphviz renames a vertex whose id starts with "%"')
  // No semicolons: older versions of pydot find a vertex in the line end after the last one.
  return writeListing(job, {
    header: graph.directed ? 'digraph {\n' : 'graph {\n',
    vertex: (rank) => `  ${id(rank)}\n`,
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
  // A backslash cannot be escaped, so an odd one would swallow the quote or the line end after it.
  writer: { sides: 'named', cannotHold: /(?<!\\)(\\\\)*\\(["\r\n]|$)/, write },
})

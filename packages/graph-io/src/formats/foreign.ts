// Files that graphmill does not read, and would otherwise take for a table.

import { InputError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { Preview } from '../text/preview.js'

/** By how the first two lines start. */
const FOREIGN: [RegExp, string][] = [
  [/^(<\?xml[^>]*> ?)?<(!DOCTYPE )?rdf:RDF\b/, 'RDF/XML (convert it to N-Triples)'],
  [/^<(!doctype|html)\b/i, 'a web page, as a failed download leaves'],
  [/^<(\?xml\b|!--|[\w:]+ [\w:]+=["'])/i, 'XML other than GraphML and GEXF'],
  [/^dl,? (n[rcm]? ?=|n \d|format ?=)/i, "UCINET's DL"],
  [/^LEDA\.GRAPH\b/, 'a LEDA graph'],
  [/^\(tlp "/, "Tulip's TLP"],
  [/^\*(node (data|properties)|tie data)\b/i, "NetDraw's VNA"],
  [/^>>(graph|sparse|digraph)6<</, 'graph6 or sparse6'],
  [
    /^@?(prefix \S*: ?|base )<|^<\w+:[^ >]*> (a|<\w+:[^ >]*>) .* [;,]( |$)/i,
    'Turtle (convert it to N-Triples)',
  ],
  [
    /^(\/\/ .* |:?begin )?((create|merge|match) ?\(\w*[:) ]|create (constraint|index) (on|for|if)\b|unwind \[|load csv (with|from) )/i,
    'Cypher',
  ],
  [
    /^(-- .*\b(sql|mysql|mariadb|database) dump\b|pragma \w+ ?=|begin transaction;|(create|drop) table \S+ ?[(;]|(create|drop) table if |insert into \S+ ?(\(|values))/i,
    'an SQL dump',
  ],
  [
    /^(```mermaid|(graph|flowchart) (TB|TD|BT|LR|RL)\b.*(--|==|-\.|[[(;]|subgraph))/,
    'a Mermaid diagram',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it stands for'],
]

export function refuseForeign({ input, filled }: Preview): void {
  const opening = filled.slice(0, 2).flatMap((line) => line.tokens)
  const foreign = FOREIGN.find(([pattern]) => pattern.test(opening.join(' ')))?.[1]
  if (!foreign) return
  throw new InputError(
    say`${input.name}: this is ${foreign}, which graphmill does not read. Save the edges as CSV, or pass ${option('format', 'edge-list')} if it is a list of edges.`,
  )
}

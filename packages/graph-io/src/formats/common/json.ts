// What JSON and JSON Lines share, apart from the parser.

import type { Clues } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'

/** An object, perhaps in Python's quotes; an array of objects or of arrays; or little else. */
const OPENINGS = [
  /^\{\s*("|'[^'\n]*'\s*:)/,
  /^\[\s*(\{\s*["'}]|\[\s*["\d[\]-])/,
  /^[[{]([ \t]*[\r\n]|\s*[[\]{}]?\s*$)/,
]
const SCALAR = String.raw`\s*("([^"\\\n]|\\.)*"|[\w.+-]+)\s*`
/** A whole line, since `[1,2] [3,4]` is an edge between two ids. */
const ARRAY_LINE = new RegExp(String.raw`^\[${SCALAR},${SCALAR}(,[^\]\t]*(\[.*\])?[^\]\t]*)?\]\s*$`)
const LISTS_VERTICES = /"(nodes|vertices|elements)"\s*:\s*[[{]/

/** Which of the two formats a text seems to be in. The reader of either copes with a wrong guess. */
export function jsonKind(
  text: string,
  { suggested, options }: Clues,
): 'json' | 'jsonl' | undefined {
  const isNamed = suggested === 'json' || suggested === 'jsonl'
  if (!/^[[{]/.test(text)) return undefined
  const [first] = text.slice(0, 4096).split(/[\r\n]/, 1)
  if (ARRAY_LINE.test(first)) return 'jsonl'
  const isFirstColumn = options.columns !== undefined && /[\]}]\t/.test(first)
  if (!isNamed && (isFirstColumn || !OPENINGS.some((each) => each.test(text)))) return undefined
  const hasLines = /^\{.*\}\s*$/.test(first) && /^\s*\{/.test(text.slice(first.length))
  return (hasLines || suggested === 'jsonl') && !LISTS_VERTICES.test(first) ? 'jsonl' : 'json'
}

/** Integers are numbers, unless one is too large for a reader that makes doubles of them. */
export function jsonIdSpeller({ graph, ids }: ExportJob, textOf: (rank: number) => string) {
  let areNumbers = ids.kind === 'integer'
  for (let rank = 0; areNumbers && rank < graph.vertices; rank++)
    areNumbers = Number.isSafeInteger(Number(textOf(rank)))
  return areNumbers ? textOf : (rank: number) => JSON.stringify(textOf(rank))
}

/** JSON has no word for infinity, but Python and JavaScript round this number to it. */
export const JSON_INFINITY = '1e999'

/** The member `weight` after a comma, or nothing in an unweighted graph. */
export function jsonWeightSpeller({ graph }: ExportJob): (weight: number) => string {
  if (!graph.weights) return () => ''
  return (weight) =>
    `, "weight": ${Number.isFinite(weight) ? weight : `${weight < 0 ? '-' : ''}${JSON_INFINITY}`}`
}

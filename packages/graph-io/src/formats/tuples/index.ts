// Edges as Python prints them: `(1, 2)`, `('a', 'b', 0.5)` or `(1, 2, {'weight': 3})`, perhaps in a list.

import { defineFormat } from '../../contract/format.js'

const END = String.raw`(?:np\.\w+\([^()]+\)|-?[\d.]+|u?'[^']*'|u?"[^"]*"|[^\s,()]+)`
const TUPLE = String.raw`\( ?${END} ?, ?${END} ?(?:,[^\n\r]*?)?\)`
/** A line with more on it is an edge between two tuples, as in a grid. */
const OPENING = new RegExp(
  String.raw`^\s*(?:#.*[\n\r]\s*)*(?:(?:\w+View\()?[[{]\s*${TUPLE}\s*[,\]}]|\( ?${END} ?, ?${END} ?(?:, ?(?:${END}|\{.*\}) ?)?\) *,? *(?:[\n\r]|$))`,
)

export const tuples = defineFormat({
  name: 'tuples',
  extensions: [],
  accepts: ['columns'],
  recognise: { byBytes: ({ text }, { options }) => !options.delimiter && OPENING.test(text) },
  async plan(context) {
    const [{ planDocument }, { parseTuples }] = await Promise.all([
      import('../../document/plan-document.js'),
      import('./parse.js'),
    ])
    return planDocument(context, { description: 'Python tuples', parse: parseTuples })
  },
})

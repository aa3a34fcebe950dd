import { formatBytes, quoted } from '@graphmill/runtime/internal'
import { MAX_LINE_BYTES } from '../../base/limits.js'
import type { GraphCollector } from '../../document/collector.js'
import type { Input } from '../../files/input.js'
import { unquoted } from '../../table/lists.js'
import { isNumeric } from '../../text/numbers.js'
import { Scanner } from '../../text/scanner.js'

const STRING = String.raw`u?(?:'(?:[^'\\\n\r]|\\.)*'|"(?:[^"\\\n\r]|\\.)*")`
const TOKEN = new RegExp(
  String.raw`\s+|#[^\n\r]*|(np\.\w+\((?:${STRING}|[^()\s]*)\)|\w+View\(|${STRING}|['"][^\n\r]*|[^\s()[\]{},:]+|[^])`,
  'y',
)
const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' }

/** Its text is Latin-1, so that an index is an offset. */
function* tokensOf(input: Input, graph: GraphCollector): Generator<string, undefined> {
  const scanner = new Scanner(input, 'tokens')
  for (let hasMore = true; hasMore; ) {
    hasMore = scanner.refill()
    const [start, text] = [scanner.at, scanner.bytes.toString('latin1', scanner.at, scanner.limit)]
    for (let at = 0; at < text.length; ) {
      TOKEN.lastIndex = at
      const [whole, token] = TOKEN.exec(text) as RegExpExecArray
      // A string or a comment may go on beyond the window.
      if (hasMore && at + whole.length === text.length && /^['"#]/.test(whole)) break
      graph.offset = scanner.offsetOf(start + at)
      at += whole.length
      scanner.at = start + at
      if (token) yield token
    }
  }
}

function spelled(token: string, graph: GraphCollector): string {
  const bare = /^np\.\w+\((.*)\)$/.exec(token)?.[1] ?? token
  const text = /[\x80-\xff]/.test(bare) ? Buffer.from(bare, 'latin1').toString() : bare
  if (/^u?(['"]).*\1$/.test(text)) return unquoted(text.replace(/^u/, ''))
  if (!/^['"()[\]{},:]/.test(text)) return text
  throw graph.fault(`${quoted(text)} stands where an id or a value should. Correct the tuple.`)
}

export function* parseTuples(input: Input, graph: GraphCollector): Iterable<void> {
  const tokens = tokensOf(input, graph)
  let tupleStart = 0
  function next(): string {
    const { value } = tokens.next()
    if (value === undefined)
      throw graph.fault('the file ends within a tuple. Check that it is whole.')
    if (graph.offset - tupleStart <= MAX_LINE_BYTES) return value
    throw graph.fault(`a tuple is longer than the limit of ${formatBytes(MAX_LINE_BYTES)}.`)
  }
  function expect(token: string, wanted: string): void {
    if (token !== wanted) throw graph.fault(`${quoted(token)} stands where "${wanted}" should.`)
  }
  /** Only its own entries count, not those of what it holds. */
  function readDict(attributes: [string, string][]): void {
    for (let depth = 1, [before, last] = ['', '']; depth > 0; ) {
      const token = next()
      if (Object.hasOwn(CLOSERS, token)) depth++
      else if (/^[)\]}]$/.test(token)) depth--
      else if (depth === 1 && last === ':')
        attributes.push([spelled(before, graph), spelled(token, graph)])
      ;[before, last] = [last, token]
    }
  }

  const open: string[] = []
  for (let token = tokens.next().value; token !== undefined; token = tokens.next().value) {
    if (token === ',') continue
    if (token === open.at(-1)) open.pop()
    else if (open.length < 2 && /^[[{]$|View\($/.test(token))
      open.push(CLOSERS[token.slice(-1)] as string)
    else {
      tupleStart = graph.offset
      expect(token, '(')
      const source = spelled(next(), graph)
      expect(next(), ',')
      const target = spelled(next(), graph)
      const attributes: [string, string][] = []
      for (let field = 3, mark = next(); mark !== ')'; field++) {
        expect(mark, ',')
        mark = next()
        if (mark === ')') break
        if (mark === '{') readDict(attributes)
        else
          attributes.push([
            field === 3 && isNumeric(spelled(mark, graph)) ? 'weight' : `${field}`,
            spelled(mark, graph),
          ])
        mark = next()
      }
      // A multigraph's edge has its key before its attributes.
      const hasKey =
        attributes.length > 1 && attributes.slice(1).some(([name]) => name === 'weight')
      graph.addEdge({
        source,
        target,
        attributes: attributes.slice(Number(hasKey && attributes[0][0] === 'weight')),
      })
      yield
    }
  }
  if (open.length > 0) throw graph.fault('the file ends within the list. Check that it is whole.')
}

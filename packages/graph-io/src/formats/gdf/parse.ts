import { formatBytes, KIB, option, plural, quoted, say } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'
import type { Plan, PlanContext } from '../../contract/plan.js'
import type { GraphCollector } from '../../document/collector.js'
import { keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { declaredValue } from '../../document/vertex-values.js'
import { malformedFile, placeOf } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { restOfLine } from '../../text/lexer.js'
import { Tokens } from '../../text/tokens.js'
import { furtherGraph } from '../common/notations.js'
import { type Column, columnsOf, splitRow } from './fields.js'

const HEADER = /^(node|edge)def ?>/i
const MAX_HEADER_BYTES = 64 * KIB

export function planGdf(context: PlanContext): Promise<Plan> {
  return planDocument(context, { description: 'GDF', listsVertices: true, parse })
}

function* parse(input: Input, graph: GraphCollector): Generator<void> {
  const lines = new Tokens(input, { comments: '' })
  let readRow: ((line: string) => void) | undefined
  let hasEdges = false
  for (; lines.nextLine(); yield) {
    graph.offset = lines.lineOffset
    const line = restOfLine(lines)
    const header = HEADER.exec(line)
    if (header?.[1].toLowerCase() === 'node') {
      if (hasEdges) return graph.warn(furtherGraph(input, lines.lineOffset))
      readRow = nodeReader(columnsOf(line.slice(header[0].length, MAX_HEADER_BYTES)), input, graph)
    } else if (header) {
      if (line.length > MAX_HEADER_BYTES)
        throw graph.fault(
          `the header is longer than the limit of ${formatBytes(MAX_HEADER_BYTES)}. Remove some columns.`,
        )
      readRow = edgeReader(columnsOf(line.slice(header[0].length)), graph)
      hasEdges = true
    } else if (line === '' || (readRow ? /^#(\s[^,]*)?$/ : /^[#%]/).test(line)) continue
    else if (readRow) readRow(line)
    else {
      throw graph.fault(
        say`a GDF file starts with "nodedef>". Pass ${option('skipLines')} for any text above it, or name another format with ${option('format')}.`,
      )
    }
  }
  if (!hasEdges)
    throw malformedFile(input, 'there is no line "edgedef>". Check that the file is whole.')
}

function fieldsOf(line: string, most: number, graph: GraphCollector): string[] {
  const fields = splitRow(line, most)
  if (fields) return fields
  throw graph.fault(
    'a quote opens here and does not close on this line. Close it, or check that the file is whole.',
  )
}

function nodeReader(
  columns: Column[],
  input: Input,
  graph: GraphCollector,
): (line: string) => void {
  const kept = columns.slice(0, MAX_ATTRIBUTES + 2)
  const width = Math.max(1, columns.length)
  let hasWarned = false
  return (line) => {
    const fields = splitRow(line, width + 1)
    const key = keyOf((fields ?? fieldsOf(line, 1, graph))[0])
    if (fields && !fields[width]) {
      const values = kept.map(({ name, type, fallback }, index) =>
        index === 0
          ? ([name, fields[0], true] as const)
          : declaredValue(name, fields[index] || fallback, type),
      )
      return graph.addVertex(key, undefined, values)
    }
    graph.addVertex(key)
    if (hasWarned || width === 1) return
    hasWarned = true
    graph.warn(
      `${placeOf(input, graph.offset)} has more fields than "nodedef>" names, or a quote that never closes. Such vertices got no attributes.`,
    )
  }
}

function edgeReader(columns: Column[], graph: GraphCollector): (line: string) => void {
  const indexOf = (wanted: string) => columns.findIndex(({ name }) => name.toLowerCase() === wanted)
  const named = [indexOf('node1'), indexOf('node2')]
  const [source, target] = named.includes(-1) ? [0, 1] : named
  const direction = indexOf('directed')
  const others = [...columns.keys()].filter((index) => ![source, target, direction].includes(index))
  const width = Math.max(2, columns.length)

  return (line) => {
    const fields = fieldsOf(line, width + 1, graph)
    if (fields.length <= Math.max(source, target))
      throw graph.fault(
        `the edge ${quoted(line)} lacks an end. Complete it, or check that the file is whole.`,
      )
    if (fields[width]) {
      throw graph.fault(
        `the row has more than the ${plural(width, 'field')} that "edgedef>" names. Quote any field that contains a comma.`,
      )
    }
    const valueAt = (index: number) => fields[index] || columns[index].fallback
    graph.addEdge({
      source: keyOf(fields[source]),
      target: keyOf(fields[target]),
      directed: direction < 0 ? undefined : directionOf(valueAt(direction), graph),
      attributes: others.map((index) => [columns[index].name, valueAt(index)]),
      details:
        graph.hasCondition && direction >= 0 ? [['directed', valueAt(direction)]] : undefined,
    })
  }
}

function directionOf(text: string, graph: GraphCollector): boolean | undefined {
  if (text === '') return undefined
  if (/^(true|1)$/i.test(text)) return true
  if (/^(false|0)$/i.test(text)) return false
  throw graph.fault(
    `the column "directed" has ${quoted(text)}, not true or false. Correct the row.`,
  )
}

// Adjacency lists: each line is a vertex, then its out-neighbours.

import { formatCount, option, say } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { COLON, COMMA, SEMICOLON } from '../../base/bytes.js'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { commentMarks } from '../../contract/read-options.js'
import type { ExportJob } from '../../contract/writer.js'
import { placeOf } from '../../files/faults.js'
import { parseDelimiter } from '../../table/dialect.js'
import { addSpelledVertex, checkId } from '../../text/ids.js'
import { smallInteger } from '../../text/numbers.js'
import {
  type Preview,
  type PreviewLine,
  saysUndirected,
  shapeOf,
  UNDIRECTED_MARK,
} from '../../text/preview.js'
import { type TokenSyntax, Tokens } from '../../text/tokens.js'
import { idSpeller } from '../common/tables.js'

/** The comment with which our own exports name their format. */
export const ADJACENCY_MARK = '# Adjacency list'

interface AdjacencyLayout {
  syntax: TokenSyntax
  /** The number of neighbours comes before them, as in GraphChi's adjlist. */
  counted: boolean
  /** Lines start like `7:`. */
  colon: boolean
}

const hasColons = ({ filled }: Preview) =>
  filled.length > 0 && filled.every((line) => /^[^{]*[^:]:$/.test(line.tokens[0]))

export async function planAdjacency(context: PlanContext, counted: boolean): Promise<Plan> {
  const { options } = context
  const preview = await context.preview()
  const { input, filled } = preview
  const comments = commentMarks(options)
  const isOurs = preview.comments.includes(ADJACENCY_MARK)
  const separates = (byte: number) => {
    const has = (token: string) => token.includes(String.fromCharCode(byte))
    const fits = ({ tokens }: PreviewLine) => tokens.slice(1, -1).every(has)
    return !isOurs && filled.some(({ tokens }) => tokens.some(has)) && filled.every(fits)
  }
  const asked = options.delimiter === undefined ? undefined : parseDelimiter(options.delimiter)
  const separator = [COMMA, SEMICOLON].find((byte) => (asked ? byte === asked : separates(byte)))
  const layout = {
    syntax: { comments, separator, quotes: true },
    counted,
    colon: !isOurs && hasColons(preview),
  }
  return {
    description: counted ? "GraphChi's adjlist" : 'an adjacency list',
    directed: !saysUndirected(preview),
    parts: [partOf(adjacencyReader, input, layout)],
    review({ tallies: [{ firstSeen }] }) {
      if (firstSeen.marked === undefined) return
      context.warn(
        say`${placeOf(input, firstSeen.marked)} has an id that starts like a comment, and lines that start so were skipped. Pass ${option('comments', 'none')} to read them.`,
      )
    },
  }
}

const adjacencyReader: Reader<AdjacencyLayout> = {
  name: 'adjacency',
  read({ input, sink, tally, forEachPiece }, { syntax, counted, colon }) {
    const tokens = new Tokens(input, syntax)
    // The source is copied out, because the window moves on within a long line.
    const pair = Buffer.allocUnsafe(2 * MAX_ID_BYTES)
    const markers = Buffer.from(syntax.comments)

    function readLine(): void {
      const hasColon = colon && tokens.bytes[tokens.stop - 1] === COLON
      const sourceStop = hasColon ? tokens.stop - 1 : tokens.stop
      checkId(tokens, tokens.start, sourceStop, 'vertex')
      const sourceBytes = tokens.bytes.copy(pair, 0, tokens.start, sourceStop)
      const source = smallInteger(pair, 0, sourceBytes)
      const promised = counted && tokens.next() ? tokens.integer('the number of neighbours') : 0
      let neighbours = 0
      for (; tokens.next(); neighbours++) {
        const { bytes, start, stop } = tokens
        const target = smallInteger(bytes, start, stop)
        if (source >= 0 && target >= 0) {
          sink.addEdge(source, target, 1)
          continue
        }
        if (!tokens.wasQuoted && markers.includes(bytes[start])) {
          if (stop - start === 1) break
          tally.firstSeen.marked ??= tokens.lineOffset
        }
        checkId(tokens, start, stop, 'neighbour')
        const pairBytes = sourceBytes + bytes.copy(pair, sourceBytes, start, stop)
        sink.addNamedEdge(pair, 0, sourceBytes, sourceBytes, pairBytes, 1)
      }
      if (counted && neighbours !== promised) {
        throw tokens.lineFault(
          say`the line promises ${formatCount(promised)} neighbours, but lists ${formatCount(neighbours)}. Correct it, or pass ${option('format', 'adjacency-list')} if lines have no count.`,
        )
      }
      if (neighbours === 0) addSpelledVertex(sink, pair, 0, sourceBytes, 0)
      tally.entries += neighbours
    }

    forEachPiece(tokens, () => {
      while (tokens.nextFilledLine()) readLine()
    })
  },
}

function write(job: ExportJob): Promise<void> {
  const { graph, ids, out } = job
  const writer = job.create(job.path)
  const id = idSpeller(job, ' ')
  function* lines() {
    for (let source = 0, arc = 0; source < graph.vertices && ids.sideOf(source) === 0; source++) {
      yield id(source)
      for (const end = out.start(source + 1); arc < end; arc++) {
        if (graph.directed || source <= out.target(arc)) yield ` ${id(out.target(arc))}`
      }
      yield '\n'
      writer.done = arc
    }
  }
  return writer.writeText(lines(), `${graph.directed ? '' : UNDIRECTED_MARK}${ADJACENCY_MARK}\n`)
}

export const adjacencyList = defineFormat({
  name: 'adjacency-list',
  aliases: ['adjacency'],
  extensions: ['adj', 'adjlist'],
  accepts: ['delimiter', 'comments', 'bipartite'],
  recognise: {
    bySignature: ({ comments }) => comments.includes(ADJACENCY_MARK),
    byShape(preview, { isNamed }) {
      const { filled } = preview
      if (isNamed || (hasColons(preview) && filled.length > 1)) return true
      const vertices = new Set(filled.map((line) => line.tokens[0])).size
      const fits = shapeOf(preview).isRagged && vertices === filled.length
      return fits && { taken: 'adjacency-list', other: 'groups' }
    },
  },
  plan: (context) => planAdjacency(context, false),
  readers: [adjacencyReader],
  writer: { weights: 'none', write },
})

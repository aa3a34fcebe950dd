// Matrix Market: the entry in row i and column j is an edge from i to j, both counted from 1.

import { option, quoted, say } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import {
  type Plan,
  type PlanContext,
  partOf,
  type ReadContext,
  type Reader,
} from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformed, malformedFile } from '../../files/faults.js'
import type { Preview } from '../../text/preview.js'
import { Tokens } from '../../text/tokens.js'
import { warnOfRepeats } from '../common/repeats.js'
import { everyWeight, matrixSize, numberer, weightSpeller, writeEdges } from '../common/write.js'

const SYNTAX = { comments: '%#' }
const BANNER = /^%+ ?matrixmarket\b ?(.*)/i

interface MatrixLayout {
  rows: number
  columns: number
  weighted: boolean
  symmetry: string
  /** Each entry off the diagonal also stands for its mirror image, times this; 0 if it does not. */
  mirror: number
}

const bannerOf = ({ comments }: Preview) =>
  comments.map((line) => BANNER.exec(line)?.[1]).find((words) => words !== undefined)

async function planMatrixMarket(context: PlanContext): Promise<Plan> {
  const { options } = context
  const preview = await context.preview()
  const { input } = preview
  const banner = bannerOf(preview)
  if (banner === undefined) {
    throw malformed(
      input,
      input.start,
      say`the %%MatrixMarket banner is missing. If the file is a plain list of edges, pass ${option('format', 'edge-list')}.`,
    )
  }
  const [object, storage, field = 'real', symmetry = 'general'] = banner.toLowerCase().split(' ')
  const allowed: [string | undefined, string[]][] = [
    [object, ['matrix']],
    [storage, ['coordinate', 'array']],
    [
      field,
      [
        ...(storage === 'array' ? [] : ['pattern']),
        'real',
        'integer',
        'unsigned-integer',
        'double',
      ],
    ],
    [symmetry, ['general', 'symmetric', 'skew-symmetric', 'hermitian']],
  ]
  for (const [word = '', choices] of allowed) {
    if (choices.includes(word)) continue
    throw malformed(
      input,
      input.start,
      `the banner has ${quoted(word)} where a graph needs one of: ${choices.join(', ')}.`,
    )
  }

  const tokens = new Tokens(input, SYNTAX)
  if (!tokens.nextFilledLine())
    throw malformedFile(input, 'the file ends before its size line. Check that it is whole.')
  const rows = tokens.integer('the number of rows', 0, MAX_VERTICES)
  const columns = tokens.nextInteger('the number of columns', 0, MAX_VERTICES)
  const isSkew = symmetry === 'skew-symmetric'
  const triangle = (rows * (rows + (isSkew ? -1 : 1))) / 2
  const stored = symmetry === 'general' ? rows * columns : triangle
  const entries = storage === 'array' ? stored : tokens.nextInteger('the number of entries')
  tokens.expectEndOfLine()
  if (symmetry !== 'general' && rows !== columns)
    throw tokens.lineFault(`a ${symmetry} matrix must be square. Correct the banner or the size.`)

  const bipartite = options.bipartite || rows !== columns
  const directed = options.directed ?? (symmetry === 'general' || isSkew)
  const weighted = field !== 'pattern' || isSkew
  const mirror = isSkew ? -1 : symmetry !== 'general' && (directed || bipartite) ? 1 : 0
  const data = { ...input, start: tokens.offsetAfterLine() }
  const layout = { rows, columns, weighted: field !== 'pattern', symmetry, mirror }
  return {
    description: `Matrix Market (${storage}, ${field}, ${symmetry})`,
    directed,
    weighted,
    bipartite,
    declared: { first: 1, counts: bipartite ? [rows, columns] : [rows] },
    parts: [
      partOf(storage === 'array' ? arrayReader : coordinateReader, data, layout, {
        entries,
        what: 'entries',
      }),
    ],
    review(found) {
      // Read as undirected, the two triangles of a general matrix repeat each other.
      if (storage === 'coordinate' && (directed || symmetry !== 'general'))
        warnOfRepeats("Matrix Market's readers add repeated entries up", found, context)
    },
  }
}

function addEntry(
  { sink }: ReadContext,
  { mirror }: MatrixLayout,
  row: number,
  column: number,
  value: number,
) {
  sink.addEdge(row, column, value)
  if (mirror !== 0 && row !== column) sink.addEdge(column, row, mirror * value)
}

const coordinateReader: Reader<MatrixLayout> = {
  name: 'matrix-coordinates',
  read(context, layout) {
    const tokens = new Tokens(context.input, SYNTAX)
    context.forEachPiece(tokens, () => {
      while (tokens.nextFilledLine()) {
        const row = tokens.integer('the row', 1, layout.rows)
        const column = tokens.nextInteger('the column', 1, layout.columns)
        const value = layout.weighted ? tokens.nextNumber('the value') : 1
        tokens.expectEndOfLine()
        addEntry(context, layout, row, column, value)
        context.tally.entries++
      }
    })
  },
}

/** Values column by column; of a symmetric matrix only the lower triangle. Zeros are no edges. */
const arrayReader: Reader<MatrixLayout> = {
  name: 'matrix-array',
  serial: true,
  read(context, layout) {
    const { rows, columns, symmetry } = layout
    const tokens = new Tokens(context.input, SYNTAX)
    const topOf = (column: number) =>
      symmetry === 'general' ? 1 : column + (layout.mirror < 0 ? 1 : 0)
    let column = 1
    let row = topOf(column)
    while (tokens.nextAnywhere()) {
      if (row > rows) row = topOf(++column)
      const value = tokens.number('the value')
      if (value !== 0 && row <= rows && column <= columns)
        addEntry(context, layout, row, column, value)
      row++
      context.countEntry(tokens)
    }
  },
}

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const isSymmetric = !graph.directed && !ids.bipartite
  const values = everyWeight(job, Number.isSafeInteger) ? 'integer' : 'real'
  const kind = `${graph.weights ? values : 'pattern'} ${isSymmetric ? 'symmetric' : 'general'}`
  const header = `%%MatrixMarket matrix coordinate ${kind}\n${matrixSize(graph)} ${graph.edges}\n`
  const [id, weight] = [numberer(job, 1), weightSpeller(job, ' ')]
  const entry = (row: number, column: number, value: number) =>
    `${id(row)} ${id(column)}${weight(value)}\n`
  // A symmetric matrix stores its lower triangle.
  return writeEdges(job, header, isSymmetric ? (from, to, value) => entry(to, from, value) : entry)
}

export const matrixMarket = defineFormat({
  name: 'matrix-market',
  aliases: ['matrixmarket'],
  extensions: ['mtx', 'mm'],
  accepts: ['bipartite'],
  recognise: {
    bySignature: (preview) => bannerOf(preview) !== undefined,
    byShape: ({ filled }, { isNamed }) => isNamed && filled.length > 0,
  },
  plan: planMatrixMarket,
  readers: [coordinateReader, arrayReader],
  writer: {
    numbersFrom: 1,
    sides: 'numbered',
    readsAsDirected: ({ graph, ids }) => graph.directed || ids.bipartite,
    write,
  },
})

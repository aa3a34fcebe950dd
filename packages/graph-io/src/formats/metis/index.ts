// METIS: a header `n m [code [weights per vertex]]`, then one line of neighbours for each vertex,
// counted from 1. The code's three digits say whether lines have a vertex size, vertex weights and
// edge weights.

import { formatCount, mix32, option, say } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { type Clues, defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformedFile, readAgain } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { type Preview, shapeOf } from '../../text/preview.js'
import { Tokens } from '../../text/tokens.js'
import { warnOfFractions, weightSpeller, writeLists } from '../common/write.js'

const SYNTAX = { comments: '%#' }
const CODE = /^[01]{1,3}$/
/** Promises vertex sizes, but the GAP Benchmark Suite's files have it above plain lists. */
const SIZES_ONLY = '100'

interface MetisHeader {
  vertices: number
  edges: number
  /** Numbers at the start of each line that describe the vertex. */
  vertexValues: number
  weighted: boolean
}

interface MetisLayout extends MetisHeader {
  /** Each edge is listed at both ends, and is taken at the lower one only. */
  halve: boolean
}

function headerOf(vertices: number, edges: number, code = '0', vertexWeights = 1): MetisHeader {
  const [hasSize, hasWeights, weighted] = [...code.padStart(3, '0')].map((digit) => digit === '1')
  const vertexValues = (hasSize ? 1 : 0) + (hasWeights ? Math.max(1, vertexWeights) : 0)
  return { vertices, edges, vertexValues, weighted }
}

/** Where all lines have one width, the file is also a list of edges. */
function byShape(preview: Preview, { options, isNamed }: Clues) {
  const [first] = preview.lines
  if (options.delimiter !== undefined || options.bipartite) return false
  if (!first?.allWholeNumbers || first.width < 2 || first.width > 4) return false
  const [n, m, code = '0', ncon = '1'] = first.tokens
  const fits = (as: string) => obeys(preview, headerOf(Number(n), Number(m), as, Number(ncon)))
  const { isTable, usual, differsBelowFirst } = shapeOf(preview)
  const ratherEdges = { taken: 'edge-list', other: 'metis' }
  if (!CODE.test(code) || !(fits(code) || (code === SIZES_ONLY && fits('0'))))
    return isNamed && (isTable ? ratherEdges : true)
  if (isNamed) return isTable ? { taken: 'metis', other: 'edge-list' } : true
  if (isTable) return preview.complete && preview.filled.length > 3 && ratherEdges
  return preview.complete || differsBelowFirst || usual < 2
}

/** Whether the lists bear out the header, as far as the preview reaches. */
function obeys({ lines: [, ...lists], complete }: Preview, header: MetisHeader): boolean {
  const { vertices, edges, vertexValues, weighted } = header
  const step = weighted ? 2 : 1
  let entries = 0
  for (const [index, { tokens, width, isCut }] of lists.entries()) {
    if (width === 0 || isCut) continue
    if (index >= vertices || width < vertexValues || (width - vertexValues) % step !== 0)
      return false
    entries += (width - vertexValues) / step
    for (let at = vertexValues; at < tokens.length; at += step) {
      if (!(Number(tokens[at]) >= 1 && Number(tokens[at]) <= vertices)) return false
    }
  }
  return complete
    ? lists.length >= vertices - 1 && [edges, 2 * edges].includes(entries)
    : entries <= 2 * edges
}

/** Whether the lists add up to the header's edges only if no line starts with a vertex size. */
function omitsSizes(data: Input, { vertices, edges }: MetisHeader): boolean {
  const tokens = new Tokens(data, SYNTAX)
  let numbers = 0
  while (tokens.nextAnywhere()) numbers++
  const addsUp = (entries: number) => entries === edges || entries === 2 * edges
  return addsUp(numbers) && !addsUp(numbers - vertices)
}

async function planMetis({ preview, options, revisions, warn }: PlanContext): Promise<Plan> {
  const { input } = await preview()
  const tokens = new Tokens(input, SYNTAX)
  if (!tokens.nextFilledLine())
    throw malformedFile(input, 'the METIS header is missing. Check that the file is whole.')
  const vertices = tokens.integer('the number of vertices', 0, MAX_VERTICES)
  const edges = tokens.nextInteger('the number of edges')
  const code = tokens.next() ? tokens.text() : undefined
  if (code !== undefined && !CODE.test(code)) {
    throw tokens.lineFault(
      say`the format code must be up to three digits, each 0 or 1. Correct it, or name another format with ${option('format')}.`,
    )
  }
  const header = headerOf(
    vertices,
    edges,
    code,
    tokens.next() ? tokens.integer('the number of vertex weights') : 1,
  )
  tokens.expectEndOfLine()
  const data = { ...input, start: tokens.offsetAfterLine() }
  if (code === SIZES_ONLY && omitsSizes(data, header)) {
    header.vertexValues = 0
    warn(
      'The METIS format code 100 promises a size on each line, but the edges only add up without them, so every number was read as a neighbour.',
    )
  }

  const directed = options.directed ?? revisions.oneWay ?? false
  if (directed && options.directed === undefined) {
    warn(
      say`METIS lists each edge at both ends, but this file does not, so its edges were taken as directed. Pass ${option('directed', false)} to choose otherwise.`,
    )
  }
  if (header.vertexValues > 0) warn('The vertex sizes and weights of the METIS file were ignored.')
  const layout = { ...header, halve: !directed && !revisions.oneWay }
  return {
    description: 'METIS',
    directed,
    weighted: header.weighted,
    declared: { first: 1, counts: [vertices] },
    parts: [partOf(metisReader, data, layout)],
  }
}

const weightBits = new Float64Array(1)
const weightWords = new Int32Array(weightBits.buffer)

/** 48 bits of hash for an undirected edge. Those of the two directions cancel if both are listed. */
function fingerprint(low: number, high: number, weight: number): number {
  weightBits[0] = weight
  const hash = mix32(mix32(mix32(low) + high) ^ weightWords[0]) ^ weightWords[1]
  return (
    (mix32(hash) >>> 0) * 2 ** 16 + (mix32(mix32(high ^ 0x5bd1e995) + low + weightWords[1]) >>> 16)
  )
}

const metisReader: Reader<MetisLayout> = {
  name: 'metis',
  serial: true,
  read(context, { vertices, edges, vertexValues, weighted, halve }) {
    const { input, sink, tally } = context
    const tokens = new Tokens(input, SYNTAX)
    let imbalance = 0
    let selfLoops = 0
    let vertex = 0
    while (vertex < vertices && tokens.nextLine()) {
      vertex++
      for (let i = 0; i < vertexValues; i++) tokens.nextNumber('a vertex weight')
      while (tokens.next()) {
        const neighbour = tokens.integer('a neighbour', 1, vertices)
        const weight = weighted ? tokens.nextNumber('an edge weight') : 1
        if (!halve || vertex <= neighbour) sink.addEdge(vertex, neighbour, weight)
        if (vertex === neighbour) selfLoops++
        else if (vertex < neighbour) imbalance += fingerprint(vertex, neighbour, weight)
        else imbalance -= fingerprint(neighbour, vertex, weight)
        imbalance %= 2 ** 48
        context.countEntry(tokens)
      }
    }
    // Without a final newline, an isolated last vertex has no line at all.
    if (vertex < vertices - (vertexValues === 0 ? 1 : 0)) {
      throw malformedFile(
        input,
        `the file ends after ${formatCount(vertex)} of ${formatCount(vertices)} vertices. Check that it is whole; an empty line is a vertex.`,
      )
    }
    if (tokens.nextFilledLine()) {
      throw tokens.lineFault(
        `there are more lines than the ${formatCount(vertices)} vertices of the header. An empty line is a vertex; remove any stray ones.`,
      )
    }
    const { entries } = tally
    const isSymmetric = imbalance === 0
    const countsEachOnce = [entries, entries + selfLoops, entries - selfLoops].includes(2 * edges)
    if (entries !== edges && !countsEachOnce) {
      throw malformedFile(
        input,
        `the header promises ${formatCount(edges)} edges, but the lists have ${formatCount(entries)} entries. Check that the file is whole.`,
      )
    }
    if (halve && !isSymmetric) throw readAgain(input, input.start, { oneWay: true })
  },
}

function write(job: ExportJob): Promise<void> {
  const { graph } = job
  warnOfFractions(job, 'METIS')
  if (graph.weights && graph.weights.min <= 0) {
    job.warn(
      'METIS is meant for weights above zero. These were written as they are, which METIS itself will refuse.',
    )
  }
  if (graph.directed || graph.selfLoops > 0) {
    job.warn(
      'METIS is meant for undirected graphs without self-loops. This one was written as it is, which METIS itself will refuse.',
    )
  }
  const weight = weightSpeller(job, ' ')
  const header = `${graph.vertices} ${graph.edges} ${graph.weights ? '001' : '000'}\n`
  return writeLists(job, header, (to, value) => `${to + 1}${weight(value)}`)
}

export const metis = defineFormat({
  name: 'metis',
  extensions: ['graph', 'metis', 'mgraph'],
  recognise: { byShape },
  plan: planMetis,
  readers: [metisReader],
  writer: { numbersFrom: 1, readsAsDirected: () => false, write },
})

// Ligra's AdjacencyGraph: a keyword, n, m, then n offsets, m targets and, if weighted, m weights.

import { formatCount, option, say } from '@graphmill/runtime/internal'
import { arcCount, MAX_EDGES, MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformedFile } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { Tokens } from '../../text/tokens.js'
import { eachIndex, warnOfFractions, weightSpeller } from '../common/write.js'

const KEYWORD = /^(weighted)?adjacencygraph$/i
const HEADER_TOKENS = 3

interface LigraLayout {
  vertices: number
  arcs: number
  weighted: boolean
}

class Section extends Tokens {
  /** Three of these read one file side by side, so that no section has to be held in memory. */
  constructor(input: Input, skip: number) {
    super(input, { comments: '#%' })
    for (let i = 0; i < skip; i++) this.advance()
  }

  advance(): this {
    if (this.nextAnywhere()) return this
    throw malformedFile(
      this.input,
      'the file ends before all the numbers that its header promises. Check that it is whole.',
    )
  }
}

async function planLigraText({ preview }: PlanContext): Promise<Plan> {
  const { input } = await preview()
  const header = new Section(input, 1)
  const keyword = KEYWORD.exec(header.text())
  if (!keyword)
    throw header.lineFault(
      say`the file must start with AdjacencyGraph or WeightedAdjacencyGraph. Name another format with ${option('format')}.`,
    )
  const vertices = header.advance().integer('the number of vertices', 0, MAX_VERTICES)
  const arcs = header.advance().integer('the number of edges', 0, vertices > 0 ? MAX_EDGES : 0)
  const weighted = keyword[1] !== undefined
  return {
    description: `Ligra's ${weighted ? 'Weighted' : ''}AdjacencyGraph`,
    weighted,
    declared: { first: 0, counts: [vertices] },
    parts: [partOf(ligraTextReader, input, { vertices, arcs, weighted })],
  }
}

const ligraTextReader: Reader<LigraLayout> = {
  name: 'ligra-text',
  serial: true,
  read(context, { vertices, arcs, weighted }) {
    const { input, sink } = context
    const offsets = new Section(input, HEADER_TOKENS)
    const targets = new Section(input, HEADER_TOKENS + vertices)
    const weights = weighted ? new Section(input, HEADER_TOKENS + vertices + arcs) : undefined
    if (vertices > 0) offsets.advance().integer('the first offset', 0, 0)
    for (let vertex = 0, arc = 0; vertex < vertices; vertex++) {
      const end = vertex + 1 < vertices ? offsets.advance().integer('an offset', arc, arcs) : arcs
      for (; arc < end; arc++) {
        const target = targets.advance().integer('a target', 0, vertices - 1)
        sink.addEdge(vertex, target, weights ? weights.advance().number('a weight') : 1)
        context.countEntry(targets)
      }
    }
    const last = weights ?? targets
    if (last.nextAnywhere()) {
      throw last.lineFault(
        `the file goes on after the ${formatCount(arcs)} edges of its header. Correct the header.`,
      )
    }
  },
}

async function write(job: ExportJob): Promise<void> {
  const { graph, out } = job
  warnOfFractions(job, "Ligra's format")
  const writer = job.create(job.path)
  const arcs = arcCount(graph)
  const weight = weightSpeller(job, '')
  const header = `${graph.weights ? 'Weighted' : ''}AdjacencyGraph\n${graph.vertices}\n${arcs}\n`
  const offsets = eachIndex(graph.vertices, (vertex) => `${out.start(vertex)}\n`)
  await writer.writeText(offsets, header)
  await writer.writeText(eachIndex(arcs, (arc) => `${out.target(arc)}\n`))
  if (graph.weights)
    await writer.writeText(eachIndex(arcs, (arc) => `${weight(out.weight(arc))}\n`))
}

export const ligra = defineFormat({
  name: 'ligra',
  aliases: ['adjacencygraph'],
  extensions: ['ligra'],
  recognise: { bySignature: ({ filled }) => KEYWORD.test(filled[0]?.tokens[0] ?? '') },
  plan: planLigraText,
  readers: [ligraTextReader],
  writer: { numbersFrom: 0, readsAsDirected: () => true, write },
})

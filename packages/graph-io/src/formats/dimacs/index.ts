// DIMACS: `p sp n m` with arcs `a u v w`, or `p edge n m` with undirected edges `e u v`.

import { formatCount, option, quoted, say } from '@graphmill/runtime/internal'
import { arcCount, MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformedFile } from '../../files/faults.js'
import type { Preview } from '../../text/preview.js'
import { Tokens } from '../../text/tokens.js'
import { warnOfFractions, weightSpeller, writeEdges } from '../common/write.js'

const SYNTAX = { comments: 'cC#%' }
const PROBLEM = /^p [a-z]+ \d+ \d+$/i
/** Node descriptors, as in flow problems, say nothing about the graph's edges. */
const IGNORED_LINE = 'n'

interface DimacsLayout {
  vertices: number
  weighted: boolean
}

const statements = ({ filled }: Preview) => filled.filter(({ tokens }) => !/^c/i.test(tokens[0]))

async function planDimacs(context: PlanContext): Promise<Plan> {
  const preview = await context.preview()
  const { input } = preview
  const tokens = new Tokens(input, SYNTAX)
  if (!tokens.nextFilledLine() || tokens.text().toLowerCase() !== 'p') {
    throw tokens.lineFault(
      say`a DIMACS file starts with a line like "p sp VERTICES ARCS". Add it, or name another format with ${option('format')}.`,
    )
  }
  const problem = tokens.expect('the kind of problem').text().toLowerCase()
  const vertices = tokens.nextInteger('the number of vertices', 0, MAX_VERTICES)
  const entries = tokens.nextInteger('the number of arcs')
  const firstEdge = statements(preview).find((line) => /^[ae]$/i.test(line.tokens[0]))
  const weighted = firstEdge ? firstEdge.width > 3 : problem === 'sp'
  const data = { ...input, start: tokens.offsetAfterLine() }
  const directed = !['edge', 'edges', 'col'].includes(problem)
  const promised = directed ? { entries, what: 'arcs' } : undefined
  return {
    description: 'DIMACS',
    directed,
    weighted,
    declared: { first: 1, counts: [vertices] },
    parts: [partOf(dimacsReader, data, { vertices, weighted }, promised)],
    review({ tallies: [{ entries: lines }], repeats }) {
      if (directed || lines === entries || (lines === 2 * entries && repeats >= entries)) return
      const counts = `the header promises ${formatCount(entries)} edges, but the file has ${formatCount(lines)}`
      // Many colouring benchmarks count each edge from both ends.
      if (2 * lines === entries)
        context.warn(
          `${input.name}: ${counts}. It was taken to count each edge twice; check that the file is whole.`,
        )
      else throw malformedFile(input, `${counts}. Check that it is whole, or correct the header.`)
    },
  }
}

const dimacsReader: Reader<DimacsLayout> = {
  name: 'dimacs',
  read({ input, sink, tally, forEachPiece }, { vertices, weighted }) {
    const tokens = new Tokens(input, SYNTAX)
    forEachPiece(tokens, () => {
      while (tokens.nextFilledLine()) {
        const kind =
          tokens.stop - tokens.start === 1
            ? String.fromCharCode(tokens.bytes[tokens.start] | 0x20)
            : ''
        if (kind === IGNORED_LINE) continue
        if (kind !== 'a' && kind !== 'e') {
          throw tokens.lineFault(
            `the line starts with ${quoted(tokens.text())}, not with a, e or c. Correct or remove it.`,
          )
        }
        const source = tokens.nextInteger('the source', 1, vertices)
        const target = tokens.nextInteger('the target', 1, vertices)
        const weight = weighted ? tokens.nextNumber('the weight') : 1
        tokens.expectEndOfLine()
        sink.addEdge(source, target, weight)
        tally.entries++
      }
    })
  },
}

/** An undirected edge becomes two arcs, as in the DIMACS road maps. */
function write(job: ExportJob): Promise<void> {
  const { graph } = job
  warnOfFractions(job, 'DIMACS')
  const arcs = { ...job, graph: { ...graph, directed: true, weights: { min: 1, max: 1 } } }
  const weight = weightSpeller(arcs, ' ')
  const header = `p sp ${graph.vertices} ${arcCount(graph)}\n`
  return writeEdges(arcs, header, (from, to, value) => `a ${from + 1} ${to + 1}${weight(value)}\n`)
}

export const dimacs = defineFormat({
  name: 'dimacs',
  extensions: ['gr', 'dimacs'],
  recognise: {
    bySignature: (preview) => PROBLEM.test(statements(preview)[0]?.tokens.join(' ') ?? ''),
    byShape: ({ filled }, { isNamed }) =>
      isNamed && filled.some(({ tokens }) => /^[ap]$/i.test(tokens[0])),
  },
  plan: planDimacs,
  readers: [dimacsReader],
  writer: { numbersFrom: 1, readsAsDirected: () => true, write },
})

// WebGraph's ASCII form: n, then line i lists the successors of vertex i, counted from 0.

import { formatCount } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { malformedFile } from '../../files/faults.js'
import { type Preview, shapeOf } from '../../text/preview.js'
import { Tokens } from '../../text/tokens.js'
import { writeLists } from '../common/write.js'

const SYNTAX = { comments: '#' }

/** Whether the preview is a count, then ascending lists of vertices below it. */
function fitsWebGraph({ lines: [first, ...lists], complete }: Preview): boolean {
  if (first?.width !== 1 || !first.allWholeNumbers) return false
  const vertices = Number(first.tokens[0])
  const ascends = (tokens: string[]) =>
    tokens.every((token, i) => Number(token) < Number(tokens[i + 1] ?? vertices))
  return (
    (complete ? lists.length === vertices : lists.length <= vertices) &&
    lists.every((line) => line.allWholeNumbers && ascends(line.tokens))
  )
}

async function planWebGraph({ preview }: PlanContext): Promise<Plan> {
  const { input } = await preview()
  const tokens = new Tokens(input, SYNTAX)
  if (!tokens.nextFilledLine())
    throw malformedFile(input, 'the number of vertices is missing. Check that the file is whole.')
  const vertices = tokens.integer('the number of vertices', 0, MAX_VERTICES)
  tokens.expectEndOfLine()
  return {
    description: "WebGraph's ASCII format",
    declared: { first: 0, counts: [vertices] },
    parts: [partOf(webGraphReader, { ...input, start: tokens.offsetAfterLine() }, { vertices })],
  }
}

const webGraphReader: Reader<{ vertices: number }> = {
  name: 'webgraph',
  serial: true,
  read(context, { vertices }) {
    const tokens = new Tokens(context.input, SYNTAX)
    for (let vertex = 0; vertex < vertices; vertex++) {
      if (!tokens.nextLine()) {
        throw malformedFile(
          context.input,
          `the file ends after ${formatCount(vertex)} of ${formatCount(vertices)} vertices. Check that it is whole.`,
        )
      }
      while (tokens.next()) {
        context.sink.addEdge(vertex, tokens.integer('a successor', 0, vertices - 1), 1)
        context.countEntry(tokens)
      }
    }
    if (tokens.nextFilledLine()) {
      throw tokens.lineFault(
        `there are more lines than the ${formatCount(vertices)} vertices of the first. An empty line is a vertex.`,
      )
    }
  },
}

export const webGraph = defineFormat({
  name: 'webgraph',
  extensions: ['graph-txt'],
  recognise: {
    byShape(preview, { options, isNamed }) {
      if (options.delimiter !== undefined || options.bipartite) return false
      if (isNamed) return preview.filled[0]?.width === 1
      return shapeOf(preview).differsBelowFirst && fitsWebGraph(preview)
    },
  },
  plan: planWebGraph,
  readers: [webGraphReader],
  writer: {
    numbersFrom: 0,
    weights: 'none',
    readsAsDirected: () => true,
    write: (job) => writeLists(job, `${job.graph.vertices}\n`, String),
  },
})

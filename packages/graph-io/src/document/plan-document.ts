// A document is a file that only a parser of its own can read, from start to end, such as GraphML.
// The calling thread turns it into a table of edges and one of vertices in scratch space, which all
// threads then read like any other.

import {
  baselineMemory,
  collectGarbage,
  KIB,
  MIB,
  option,
  plural,
  printable,
  quoted,
  requireMemory,
  say,
} from '@graphmill/runtime/internal'
import { type Plan, type PlanContext, partOf } from '../contract/plan.js'
import { readAgain } from '../files/faults.js'
import type { Input } from '../files/input.js'
import { attributeColumns } from '../table/attribute-names.js'
import { NO_COLUMN } from '../table/columns.js'
import { edgeTableReader } from '../table/edge-table.js'
import type { EdgeTableLayout } from '../table/layout.js'
import { vertexTableReader } from '../table/vertex-table.js'
import { Collector, type GraphCollector } from './collector.js'
import { PARSING_BYTES, SCRATCH_DIALECT, withLabels } from './labels.js'

/** The ends, the weight and the direction. */
const OWN_FIELDS = 4
const BATCH_CHARACTERS = 64 * KIB
const BYTES_BETWEEN_PAUSES = 256 * KIB

export interface DocumentSyntax {
  /** Such as "GraphML". */
  description: string
  /** Names under which this format's own tools keep a weight, besides the usual ones. */
  weightNames?: readonly string[]
  /** The format says that an edge without a weight has the weight 1, so that needs no warning. */
  hasDefaultWeight?: boolean
  /** The format lists every vertex, so the user is told of an edge that names another. */
  listsVertices?: boolean
  /** Yields after each statement or chunk, so that rows are written and a stop is heeded. */
  parse(input: Input, graph: GraphCollector): Iterable<void>
}

export async function planDocument(context: PlanContext, syntax: DocumentSyntax): Promise<Plan> {
  const { options, revisions, warn } = context
  const input = await context.text()
  requireMemory(`Reading ${input.name}`, baselineMemory(1) + PARSING_BYTES, context.memoryBytes)
  const graph = new Collector(input, context, syntax.weightNames ?? [])
  const tables = await writeTables(input, syntax, graph, context)
  const { counts, weights, conditionColumns } = graph
  weights.review(syntax.hasDefaultWeight ?? false)

  const hasLabels = counts.labelled > 0 && counts.labelled === counts.vertices
  const labelled =
    hasLabels && !revisions.numbered
      ? await withLabels(tables.edges, tables.vertices, context)
      : undefined
  if (counts.labelled > 0 && !labelled)
    warn(`Not every vertex in ${input.name} has a label of its own, so their numbers are the ids.`)
  if (input.end > MIB) collectGarbage()

  const oneWay = counts.directed + (graph.directed ? counts.unstated : 0)
  const bothWays = counts.undirected + (graph.directed ? 0 : counts.unstated)
  const isMixed = oneWay > 0 && bothWays > 0 && options.directed !== false
  if (isMixed && options.directed === undefined) {
    warn(
      say`${input.name} mixes directed and undirected edges, so each undirected one became a pair of directed edges. Pass ${option('directed', false)} to make them all undirected.`,
    )
  }
  const directed = options.directed ?? (oneWay > 0 || (bothWays === 0 && graph.directed))
  const weighted = weights.name !== undefined
  const layout: EdgeTableLayout = {
    dialect: SCRATCH_DIALECT,
    columns: {
      source: 0,
      target: 1,
      weight: weighted ? 2 : NO_COLUMN,
      type: isMixed ? 3 : NO_COLUMN,
    },
    minWidth: 3,
    maxWidth: OWN_FIELDS + (conditionColumns?.count ?? 0),
    filter: conditionColumns?.bind(`Each edge of ${input.name}`, weighted, OWN_FIELDS),
    directed,
    directionIsAssumed: false,
    untypedGoBothWays: !graph.directed,
    weighted,
    decimal: 'point',
    lookalikes: 'comment',
  }
  const id = labelled ? 1 : 0
  const { vertexColumns } = graph
  // Labels that are not the ids are an attribute like any other.
  const keepsLabels = counts.labelled > 0 && !labelled && !vertexColumns.hasLabels
  const columns = [
    undefined,
    keepsLabels ? { name: 'label', isText: true } : undefined,
    ...vertexColumns.kept(labelled !== undefined, warn),
  ]
  const attributes = attributeColumns(
    columns.map((each) => each?.name),
    warn,
  )?.map((each) => ({ ...columns[each.column], ...each }))
  const listing = {
    dialect: SCRATCH_DIALECT,
    id,
    side: NO_COLUMN,
    tagsAreIds: true,
    attributes,
    isWritten: true,
    mergesRows: true,
    longestRow: vertexColumns.longestRow,
    isSerial: vertexColumns.hasLineEnds,
  }
  return {
    description: `${syntax.description}${weighted ? ` (weights in ${printable(weights.name ?? '')})` : ''}`,
    directed,
    weighted,
    filtersRows: conditionColumns !== undefined,
    parts: [
      partOf(edgeTableReader, labelled ?? tables.edges, layout),
      partOf(vertexTableReader, tables.vertices, listing),
    ],
    review({ vertices, undeclared: { count, example } }) {
      if (labelled && vertices < counts.vertices) throw readAgain(input, 0, { numbered: true })
      if (!syntax.listsVertices || counts.vertices === 0 || count === 0) return
      warn(
        `${input.name} does not declare ${plural(count, 'vertex', 'vertices')} that its edges name, such as ${quoted(example)}. Such vertices were added.`,
      )
    },
  }
}

async function writeTables(
  input: Input,
  { parse }: DocumentSyntax,
  graph: Collector,
  { opener }: PlanContext,
): Promise<{ edges: Input; vertices: Input }> {
  const progress = { phase: 'parsing', total: input.end }
  let vertices = input
  const edges = await opener.copy(input.name, progress, async (edgeWriter) => {
    vertices = await opener.copy(input.name, progress, async (vertexWriter) => {
      async function flush(): Promise<void> {
        const { edgeRows, vertexRows, offset } = graph
        graph.edgeRows = graph.vertexRows = ''
        const parsedBytes = offset - edgeWriter.done
        edgeWriter.done = vertexWriter.done = offset
        await vertexWriter.write(Buffer.from(vertexRows))
        await edgeWriter.write(Buffer.from(edgeRows), parsedBytes)
      }
      for (const _ of parse(input, graph)) {
        const isFull = graph.edgeRows.length + graph.vertexRows.length >= BATCH_CHARACTERS
        // A parser may go back for another pass.
        const isDue = Math.abs(graph.offset - edgeWriter.done) >= BYTES_BETWEEN_PAUSES
        if (isFull || isDue) await flush()
      }
      await flush()
    })
  })
  return { edges, vertices }
}

// KONECT: an edge list under `% sym|asym|bip WEIGHTS` and, optionally, `% EDGES LEFT RIGHT`.

import { option, say } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { LAYOUT_OPTIONS } from '../../contract/read-options.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformed } from '../../files/faults.js'
import { planTable } from '../../table/plan-table.js'
import { warnOfRepeats } from '../common/repeats.js'
import { matrixSize, numberer, weightSpeller, writeEdges } from '../common/write.js'

const HEADER = /^% ?(sym|asym|bip) ([a-z0-9]+)$/i
const SIZES = /^% ?(\d+) (\d+) (\d+)$/
/** In the others an edge occurs once, or each of its lines is a rating of its own. */
const ADDS_REPEATS = ['positive', 'multiposweighted', 'multisigned']

async function planKonect(context: PlanContext): Promise<Plan> {
  const { options } = context
  const { input, comments, filled } = await context.preview()
  const [, structure, weights] = HEADER.exec(comments[0]?.toLowerCase() ?? '') ?? []
  if (!structure) {
    throw malformed(
      input,
      input.start,
      say`a KONECT file starts with a line like "% sym unweighted". For a plain list of edges pass ${option('format', 'edge-list')}.`,
    )
  }
  if (weights === 'dynamic' && !options.columns) {
    throw malformed(
      input,
      input.start,
      say`this is a log of edges being added and removed, not a graph. Pass ${option('columns', [1, 2])} for every edge that ever existed.`,
    )
  }
  const weighted = weights !== 'unweighted' && filled.some((line) => line.width > 2)
  const bipartite = options.bipartite || structure === 'bip'
  const columns = options.columns ?? (weighted ? [1, 2, 3] : [1, 2])
  const tableOptions = { delimiter: 'space', header: false, ...options, columns }
  const directed = structure === 'asym'
  const plan = planTable(input, { ...context, options: tableOptions }, { directed })

  const [, entries, ...counts] = SIZES.exec(comments[1] ?? '')?.map(Number) ?? []
  if (entries !== undefined) plan.parts[0].promised = { entries, what: 'edges', orMore: true }
  const isNumbered =
    entries !== undefined && !options.columns && counts.every((count) => count <= MAX_VERTICES)
  return {
    ...plan,
    bipartite,
    description: `KONECT (${structure}, ${weights})`,
    declared: isNumbered
      ? { first: 1, counts: bipartite ? counts : [Math.max(...counts)] }
      : undefined,
    review(found) {
      plan.review?.(found)
      if (ADDS_REPEATS.includes(weights))
        warnOfRepeats(`In KONECT's ${weights} networks repeated edges add up`, found, context)
    },
  }
}

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const structure = ids.bipartite ? 'bip' : graph.directed ? 'asym' : 'sym'
  const weights = !graph.weights ? 'unweighted' : graph.weights.min > 0 ? 'posweighted' : 'signed'
  const header = `% ${structure} ${weights}\n% ${graph.edges} ${matrixSize(graph)}\n`
  const [id, weight] = [numberer(job, 1), weightSpeller(job, ' ')]
  return writeEdges(job, header, (from, to, value) => `${id(from)} ${id(to)}${weight(value)}\n`)
}

export const konect = defineFormat({
  name: 'konect',
  extensions: ['konect'],
  accepts: LAYOUT_OPTIONS,
  recognise: { bySignature: ({ comments }) => HEADER.test(comments[0] ?? '') },
  plan: planKonect,
  writer: {
    numbersFrom: 1,
    sides: 'stated',
    readsAsDirected: ({ graph, ids }) => graph.directed && !ids.bipartite,
    write,
  },
})

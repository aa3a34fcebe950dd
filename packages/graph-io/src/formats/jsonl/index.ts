// JSON Lines: a table with one object, or one array, on each line.

import { defineFormat } from '../../contract/format.js'
import type { Plan, PlanContext, Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { jsonIdSpeller, jsonKind, jsonWeightSpeller } from '../common/json.js'
import { byOpening } from '../common/opening.js'
import { writeEdges } from '../common/write.js'
import type { JsonTableLayout, readJsonTable } from './read.js'

let read: typeof readJsonTable

const reader: Reader<JsonTableLayout> = {
  name: 'json-table',
  async load() {
    read = (await import('./read.js')).readJsonTable
  },
  read: (context, layout) => read(context, layout),
}

async function plan(context: PlanContext): Promise<Plan> {
  return (await import('./plan.js')).planJsonTable(context, reader)
}

function write(job: ExportJob): Promise<void> {
  const id = jsonIdSpeller(job, (rank) => job.ids.idOf(rank))
  const weight = jsonWeightSpeller(job)
  const type = job.graph.directed ? '' : ', "type": "Undirected"'
  return writeEdges(
    job,
    '',
    (from, to, value) => `{"source": ${id(from)}, "target": ${id(to)}${weight(value)}${type}}\n`,
  )
}

export const jsonl = defineFormat({
  name: 'jsonl',
  extensions: ['jsonl', 'ndjson'],
  accepts: ['columns', 'header', 'decimal', 'listSeparator', 'missing', 'bipartite'],
  recognise: byOpening((text, clues) => jsonKind(text, clues) === 'jsonl'),
  plan,
  records: async (context) => (await import('./plan.js')).jsonRecords(context),
  readers: [reader],
  writer: {
    losesIsolated: true,
    readsAsDirected: ({ graph }) => graph.directed || graph.edges === 0,
    write,
  },
})

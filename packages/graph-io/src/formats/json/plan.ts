// A JSON file is a document with lists of nodes and edges, or a table of edges.

import { UsageError } from '@graphmill/runtime'
import { MIB, option, say } from '@graphmill/runtime/internal'
import { OPEN_BRACE } from '../../base/bytes.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { planDocument } from '../../document/plan-document.js'
import type { Input } from '../../files/input.js'
import { NO_COLUMN } from '../../table/columns.js'
import { namesBothEnds } from '../../table/named-pairs.js'
import { JsonTokens, OPEN_BRACKET } from '../common/json-tokens.js'
import { jsonl } from '../jsonl/index.js'
import { isOneArray, RecordCursor } from '../jsonl/records.js'
import { NodeLinkDocument } from './node-link.js'
import { Outliner } from './outline.js'

/** A first object that is longer is a document. */
const LONGEST_FIRST_RECORD = MIB

function firstRecord(input: Input): RecordCursor {
  const record = new RecordCursor(input, isOneArray(input))
  record.next()
  return record
}

function isTable(input: Input): boolean {
  const tokens = new JsonTokens(input)
  if (tokens.peek() === OPEN_BRACKET) {
    const record = firstRecord(input)
    const isElement = ['data.id', 'data.source'].some((name) => record.find(name) !== NO_COLUMN)
    return !isElement || namesBothEnds(record.names.filter((name) => !name.startsWith('data.')))
  }
  const pass = new Outliner(tokens, { offset: input.start }).outline()
  let step = pass.next()
  for (; !step.done; step = pass.next())
    if (tokens.offset > input.start + LONGEST_FIRST_RECORD) return false
  const { nodes, edges, elements } = step.value ?? {}
  if (tokens.peek() === OPEN_BRACE) return !(nodes && edges) && !elements
  if (step.value) return false
  // One edge, but not a whole table with a list for each column.
  const record = firstRecord(input)
  const isSingle = (name: string, column: number) =>
    !/\.\d+$/.test(name) && (record.isQuoted[column] || !record.text(column).startsWith('['))
  return namesBothEnds(record.names.filter(isSingle))
}

export async function planJson(context: PlanContext): Promise<Plan> {
  const { options } = context
  const input = await context.text()
  if (isTable(input)) return jsonl.plan(context)
  const unusable = jsonl.accepts?.find((name) => name !== 'columns' && options[name])
  if (unusable) {
    throw new UsageError(
      say`${option(unusable)} does not apply to ${input.name}, which is no table. Leave it out.`,
    )
  }
  let document: NodeLinkDocument | undefined
  const plan = await planDocument(context, {
    description: 'node-link JSON',
    weightNames: ['value'],
    listsVertices: true,
    parse(input, graph) {
      document = new NodeLinkDocument(input, graph, options)
      return document.parse()
    },
  })
  return {
    ...plan,
    review(findings) {
      plan.review?.(findings)
      document?.review(findings)
    },
  }
}

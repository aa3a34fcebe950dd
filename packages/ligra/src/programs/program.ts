import {
  COUNT,
  checkSettings,
  checkSummary,
  DIRECTIONS,
  FLAG,
  FUNCTION,
  objectOf,
  oneOf,
  presentationOf,
  type Rule,
  TAKEN_BY_RESULTS,
  type VertexValues,
} from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { type NumberArray, quoted } from '@graphmill/runtime/internal'
import { forEachBucket } from '../frontier/for-each-bucket.js'
import { vertexFilter, vertexMap, vertexSum } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import { Worklist } from '../frontier/worklist.js'
import type { LigraGraph } from '../graph/graph.js'
import { neighbours } from '../graph/neighbours.js'
import { edgeReduce } from '../reduction/edge-reduce.js'
import { edgeMap } from '../traversal/edge-map.js'
import { traverse } from '../traversal/traverse.js'
import { traverseByPriority } from '../traversal/traverse-by-priority.js'
import { TRAVERSALS } from '../tuning.js'
import type { ProgramOutput as KernelOutput, ProgramInput } from './kernel.js'

const ALONG = { direction: oneOf(...DIRECTIONS) }
const STEP = { ...ALONG, traversal: oneOf(...TRAVERSALS) }

/** The same function, but a misspelt option is an error. */
function checking<Step extends (...args: never[]) => unknown>(
  step: Step,
  position: number,
  rules: Record<string, Rule>,
): Step {
  return ((...args) => {
    checkSettings(args[position] ?? {}, rules, [], step.name)
    return step(...args)
  }) as Step
}

/** The same function, but each call shows as a step of the program. */
function counted<Step extends (graph: LigraGraph, ...args: never[]) => unknown>(step: Step): Step {
  return ((graph, ...args) => {
    graph.countStep()
    return step(graph, ...args)
  }) as Step
}

/** Handed to a user's module, so that it has nothing to install or import. */
export const FRAMEWORK = {
  VertexSubset,
  Worklist,
  forEachBucket,
  edgeMap: counted(checking(edgeMap, 3, { ...STEP, keep: FLAG })),
  edgeReduce: counted(checking(edgeReduce, 2, ALONG)),
  neighbours,
  traverse: checking(traverse, 3, {
    ...STEP,
    maxRounds: [(value) => Number(value) >= 0, 'a number'],
    onRound: FUNCTION,
  }),
  traverseByPriority: checking(traverseByPriority, 3, { ...ALONG, bucketOf: FUNCTION }),
  vertexFilter: counted(vertexFilter),
  vertexMap: counted(vertexMap),
  vertexSum: counted(vertexSum),
}

/** What such a function returns, if not just its values. */
export interface ProgramOutput
  extends VertexValues,
    Pick<KernelOutput, 'summary' | 'iterations' | 'top'> {
  /** Further columns of the result, by name. */
  columns?: Record<string, NumberArray | VertexValues>
}

/** What a user's module exports as `ligra`. Every thread runs it. */
export type LigraProgram = (input: ProgramInput & typeof FRAMEWORK) => NumberArray | ProgramOutput

/** A program that knows of one source only would pass over the others in silence. */
export const inputForUser = (input: ProgramInput): Parameters<LigraProgram>[0] => ({
  ...FRAMEWORK,
  ...input,
  get source() {
    if (input.sources.length <= 1) return input.source
    throw new ProgramError(
      `the function reads source, but there are ${input.sources.length}. Read sources instead, or pass only one.`,
    )
  },
})

const CHECKED_APART: Rule = [() => true, '']
const COLUMN: Record<keyof VertexValues, Rule> = {
  values: CHECKED_APART,
  kind: oneOf('real', 'integer', 'vertex'),
  unreachable: [(value) => typeof value === 'number', 'a number'],
}
const OUTPUT: Record<keyof ProgramOutput, Rule> = {
  ...COLUMN,
  columns: objectOf(() => true, 'of arrays made by graph.array()'),
  summary: CHECKED_APART,
  top: CHECKED_APART,
  iterations: COUNT,
}

/** An array that is not shared would hold only what the leading thread wrote. */
function checkedColumn<Column extends VertexValues>(
  given: NumberArray | Column,
  rules: Record<string, Rule>,
  vertices: number,
  name?: string,
): Column {
  const column = (ArrayBuffer.isView(given) ? { values: given } : given) as Column
  const what = name === undefined ? 'what the function returns' : `the column ${quoted(name)}`
  const values: unknown = column?.values
  const isNumbers = ArrayBuffer.isView(values) && !/Big|DataView/.test(values.constructor.name)
  if (
    !isNumbers ||
    !(values.buffer instanceof SharedArrayBuffer) ||
    column.values.length !== vertices
  ) {
    const form = 'an array made by graph.array(), or an object with one as its values'
    throw new ProgramError(
      name === undefined
        ? `the function must return ${form}. It cannot be async.`
        : `${what} must be ${form}.`,
    )
  }
  checkSettings(column, rules, [], what)
  const isRank = (rank: number) => Number.isInteger(rank) && rank >= -1 && rank < vertices
  if (column.kind === 'vertex' && !column.values.every(isRank))
    throw new ProgramError("values of kind 'vertex' must come from graph.rankOf(), or be -1.")
  if (column.kind === 'integer' && column.values.some((value) => Math.abs(value % 1) > 0))
    throw new ProgramError("values of kind 'integer' must be whole numbers.")
  return column
}

export function checkedOutput(
  returned: ReturnType<LigraProgram>,
  { vertices }: LigraGraph,
): KernelOutput {
  const output = checkedColumn(returned, OUTPUT, vertices)
  const { values, kind, unreachable, summary, iterations } = output
  const { top } = presentationOf({
    kind,
    top: output.top ?? (unreachable === undefined ? undefined : 'lowest'),
  })
  const columns: KernelOutput['columns'] = {}
  const columnKinds: KernelOutput['columnKinds'] = {}
  for (const [name, given] of Object.entries(output.columns ?? {})) {
    if (TAKEN_BY_RESULTS.includes(name))
      throw new ProgramError(`the name ${quoted(name)} is taken. Call the column something else.`)
    ;({ values: columns[name], ...columnKinds[name] } = checkedColumn(
      given,
      COLUMN,
      vertices,
      name,
    ))
  }
  return {
    values,
    kind,
    unreachable,
    columns,
    columnKinds,
    summary: checkSummary(summary ?? {}),
    iterations,
    top,
  }
}

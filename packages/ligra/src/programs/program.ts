import {
  checkSettings,
  checkSummary,
  DIRECTIONS,
  FLAG,
  FUNCTION,
  oneOf,
  presentationOf,
  type Rule,
} from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import type { NumberArray } from '@graphmill/runtime/internal'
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
import type { ProgramInput, ProgramOutput } from './kernel.js'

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

/** An array that is not shared would hold only what the leading thread wrote. */
export function checkedOutput(
  returned: ReturnType<LigraProgram>,
  { vertices }: LigraGraph,
): ProgramOutput {
  const output = ArrayBuffer.isView(returned) ? { values: returned } : returned
  const values: unknown = output?.values
  const isNumbers = ArrayBuffer.isView(values) && !/Big|DataView/.test(values.constructor.name)
  if (
    !isNumbers ||
    !(values.buffer instanceof SharedArrayBuffer) ||
    output.values.length !== vertices
  ) {
    throw new ProgramError(
      'the function must return an array made by graph.array(), or an object with one as its values. It cannot be async.',
    )
  }
  const { kind, unreachable, summary, iterations } = output
  if (
    kind === 'vertex' &&
    output.values.some((rank) => !(Number.isInteger(rank) && rank >= -1 && rank < vertices))
  ) {
    throw new ProgramError("values of kind 'vertex' must come from graph.rankOf(), or be -1.")
  }
  const { top } = presentationOf({
    kind,
    top: output.top ?? (unreachable === undefined ? undefined : 'lowest'),
  })
  return {
    values: output.values,
    kind,
    unreachable,
    summary: checkSummary(summary ?? {}),
    iterations,
    top,
  }
}

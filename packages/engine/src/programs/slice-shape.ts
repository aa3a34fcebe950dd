// Checks a GraphSlice program, and works out what it stores and sends.

import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import {
  COMMON_RULES,
  COUNT,
  checkSettings,
  FUNCTION,
  isObject,
  objectOf,
  oneOf,
  type ProgramApi,
  presentationOf,
  type Rule,
  TAKEN_BY_RESULTS,
} from './checks.js'
import type { AnySliceProgram, Fields } from './slice-records.js'
import { isType } from './update-shape.js'

/** What the engine must know of such a program to plan its memory. Plain data. */
export interface SliceTraits {
  hasCombiner: boolean
  /** How many lists each vertex gets. */
  lists: number
  /** Of the result. */
  columns: number
  vertexBytes: number
  /** Beside the weight. */
  edgeBytes: number
  /** In numbers. */
  messageWidth: number
  separationWidth: number
  /** A vertex gets its messages as objects. */
  hasMessageFields: boolean
}

const TAKEN_BY_VERTICES = [
  'rank',
  'isSource',
  'outDegree',
  'inDegree',
  'send',
  'voteToHalt',
  'forEachOutEdge',
  'forEachInEdge',
]
const TAKEN_BY_EDGES = ['source', 'target', 'weight', 'send']

const REDUCTION = oneOf('sum', 'min', 'max')
const { direction: LISTS, ...SHARED_RULES } = COMMON_RULES
const isCombiner = (value: unknown) => FUNCTION[0](value) || REDUCTION[0](value)
const FIELDS: Rule = [
  (value) => isObject(value) && Object.keys(value).length > 0 && Object.values(value).every(isType),
  'an object with one or more array types, such as { level: Int32Array }',
]

const SETTINGS: Record<keyof AnySliceProgram, Rule> = {
  ...SHARED_RULES,
  vertexFields: FIELDS,
  edgeFields: FIELDS,
  messageFields: FIELDS,
  separationFields: FIELDS,
  vertexCompute: FUNCTION,
  edgeCompute: FUNCTION,
  separate: FUNCTION,
  workerCompute: FUNCTION,
  combine: [
    (value) => isCombiner(value) || (isObject(value) && Object.values(value).every(isCombiner)),
    `a function, or ${REDUCTION[1]}, or an object with one of these for each of the messageFields`,
  ],
  aggregators: objectOf(REDUCTION[0], `whose values are ${REDUCTION[1]}`),
  lists: LISTS,
  halt: FUNCTION,
  supersteps: COUNT,
}

export const SLICE_API: ProgramApi<SliceTraits> = { limit: 'supersteps', traitsOf: sliceTraitsOf }

const namesOf = (fields: object = {}) => Object.keys(fields)
const bytesOf = (fields: Fields = {}) =>
  Object.values(fields).reduce((sum, type) => sum + type.BYTES_PER_ELEMENT, 0)

function sliceTraitsOf(program: AnySliceProgram): SliceTraits {
  checkSettings(program, SETTINGS, ['vertexCompute'], 'a program with vertexCompute')
  presentationOf(program)
  if (program.separate && program.edgeCompute)
    throw new ProgramError(
      'separate replaces the loop that calls edgeCompute, so give only one of them.',
    )
  checkFields(program)
  const { vertexFields, edgeFields, messageFields, separationFields = messageFields } = program
  return {
    hasCombiner: program.combine !== undefined,
    lists: program.lists === 'both' ? 2 : Number(program.lists !== undefined),
    columns: namesOf(vertexFields).length || 1,
    vertexBytes: bytesOf(vertexFields) || 8,
    edgeBytes: bytesOf(edgeFields),
    messageWidth: namesOf(messageFields).length || 1,
    separationWidth: namesOf(separationFields).length || 1,
    hasMessageFields: messageFields !== undefined,
  }
}

function checkFields(program: AnySliceProgram): void {
  const { vertexFields, edgeFields, messageFields, separationFields, combine } = program
  const taken =
    namesOf(vertexFields).find(
      (name, index) =>
        TAKEN_BY_VERTICES.includes(name) || (index > 0 && TAKEN_BY_RESULTS.includes(name)),
    ) ?? namesOf(edgeFields).find((name) => TAKEN_BY_EDGES.includes(name))
  if (taken)
    throw new ProgramError(`the name ${quoted(taken)} is taken. Call the field something else.`)
  if (separationFields && !program.edgeCompute && !program.separate)
    throw new ProgramError(
      'separationFields needs edgeCompute or separate, to make messages of what a vertex sends.',
    )
  if (typeof combine !== 'object') return
  if (!messageFields)
    throw new ProgramError('a combiner for each field needs messageFields, which declares them.')
  if (namesOf(combine).sort().join() !== namesOf(messageFields).sort().join())
    throw new ProgramError(
      `combine must name each of the messageFields, and no other: ${namesOf(messageFields).join(', ')}.`,
    )
}

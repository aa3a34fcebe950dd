// Checks an update program, and works out what it stores.

import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { Direction } from '../engine.js'
import {
  COMMON_RULES,
  COUNT,
  checkSettings,
  FLAG,
  FUNCTION,
  isCount,
  isObject,
  objectOf,
  type ProgramApi,
  presentationOf,
  type Rule,
  TAKEN_BY_RESULTS,
} from './checks.js'
import type { AnyUpdateProgram, FieldType, ListType } from './update-program.js'

const TYPES: unknown[] = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
]
const DEFAULT_FIELDS = { value: Float64Array }
const DEFAULT_LIST_LENGTH = 4
/** A list that grows moves to twice its room, and leaves the old room unused until it is saved. */
const LIST_SLACK = 4
/** Where a list starts, its length and its room. */
const LIST_BYTES = 12

const TAKEN_BY_VERTICES = [
  'rank',
  'isSource',
  'outDegree',
  'inDegree',
  'outWeight',
  'number',
  'in',
  'out',
]
const TAKEN_BY_EDGES = ['count', 'neighbour', 'weight']

export const isType = (value: unknown) => TYPES.includes(value)
export const isList = (type: unknown): type is ListType =>
  isObject(type) &&
  Object.keys(type).every((key) => key === 'listOf' || key === 'averageLength') &&
  isType(type.listOf) &&
  Number(type.averageLength ?? 1) > 0

const SETTINGS: Record<keyof AnyUpdateProgram, Rule> = {
  ...COMMON_RULES,
  update: FUNCTION,
  vertexFields: objectOf(isType, 'of array types, such as { level: Int32Array }'),
  edgeFields: objectOf(
    (type) => isType(type) || isList(type),
    'of array types, or of lists such as { listOf: Int32Array, averageLength: 4 }',
  ),
  shared: objectOf(
    (pair) => Array.isArray(pair) && isType(pair[0]) && isCount(pair[1]),
    'of pairs such as [Int32Array, 100]',
  ),
  aggregates: [
    (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
    'a list of names',
  ],
  iterations: COUNT,
  selective: FLAG,
  parallel: FLAG,
  compressed: FLAG,
  weights: FLAG,
  evolving: FLAG,
  beforeIteration: FUNCTION,
  afterIteration: FUNCTION,
  beforeInterval: FUNCTION,
  afterInterval: FUNCTION,
}

/** What engines must know of an update program to plan its memory. Plain data. */
export interface UpdateTraits {
  direction: Direction
  usesWeights: boolean
  isSelective: boolean
  isEvolving: boolean
  /** In memory, for one vertex and for one edge. */
  vertexBytes: number
  edgeBytes: number
  sharedBytes: number
  /** Numbers of fields, and of shared arrays and aggregates. */
  compressedFields: number
  listFields: number
  arrays: number
}

export function fieldsOf(program: AnyUpdateProgram) {
  return {
    vertexFields: Object.entries<FieldType>(program.vertexFields ?? DEFAULT_FIELDS),
    edgeFields: Object.entries<FieldType | ListType>(program.edgeFields ?? DEFAULT_FIELDS),
  }
}

export const listItemBytes = ({ listOf, averageLength = DEFAULT_LIST_LENGTH }: ListType) =>
  Math.ceil(LIST_SLACK * averageLength * listOf.BYTES_PER_ELEMENT)

export const UPDATE_API: ProgramApi<UpdateTraits> = {
  limit: 'iterations',
  traitsOf: updateTraitsOf,
}

function updateTraitsOf(program: AnyUpdateProgram): UpdateTraits {
  checkSettings(program, SETTINGS, ['update'])
  presentationOf(program)
  const { vertexFields, edgeFields } = fieldsOf(program)
  const taken =
    vertexFields.find(
      ([name], index) =>
        TAKEN_BY_VERTICES.includes(name) || (index > 0 && TAKEN_BY_RESULTS.includes(name)),
    ) ?? edgeFields.find(([name]) => TAKEN_BY_EDGES.includes(name))
  if (taken)
    throw new ProgramError(`the name ${quoted(taken[0])} is taken. Call the field something else.`)
  if (vertexFields.length === 0)
    throw new ProgramError('vertexFields needs a field for the result.')
  if (program.iterations === undefined && !program.selective && !program.afterIteration)
    throw new ProgramError(
      'the program would never end. Give it iterations, selective: true, or an afterIteration that calls run.stop().',
    )

  const sum = (terms: number[]) => terms.reduce((a, b) => a + b, 0)
  const shared = Object.values(program.shared ?? {})
  const listFields = edgeFields.filter(([, type]) => isList(type)).length
  if (
    program.evolving &&
    (listFields > 0 || program.compressed || (program.direction ?? 'out') !== 'out')
  )
    throw new ProgramError(
      'an evolving program can have no lists, no compression and no direction.',
    )
  return {
    direction: program.direction ?? 'out',
    usesWeights: program.weights !== false,
    isSelective: program.selective === true,
    isEvolving: program.evolving === true,
    vertexBytes: sum(vertexFields.map(([, type]) => type.BYTES_PER_ELEMENT)),
    // One more byte for each field says whether it was modified.
    edgeBytes: sum(
      edgeFields.map(
        ([, type]) =>
          1 + (isList(type) ? LIST_BYTES + listItemBytes(type) : type.BYTES_PER_ELEMENT),
      ),
    ),
    sharedBytes: sum(shared.map(([type, length]) => type.BYTES_PER_ELEMENT * length)),
    compressedFields: program.compressed ? edgeFields.length - listFields : 0,
    listFields,
    arrays:
      vertexFields.length + edgeFields.length + shared.length + (program.aggregates?.length ?? 0),
  }
}

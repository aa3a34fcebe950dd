// What each form of a portable program may say, and the checks of that.

import { ProgramError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import { ATTRIBUTE_TYPES } from '@graphmill/shard-format/internal'
import { DIRECTIONS } from '../engine.js'
import { COMBINERS, combinerAmong, IDENTITY } from './channels.js'
import {
  COMMON_RULES,
  COUNT,
  checkSettings,
  FLAG,
  FUNCTION,
  isObject,
  objectOf,
  oneOf,
  type Rule,
} from './checks.js'
import type { Phase, RecordProgram } from './record-program.js'
import type { VertexProgram } from './vertex-program.js'

export const REDUCTIONS = ['sum', 'min', 'max'] as const
const KINDS = ['real', 'integer', 'vertex', 'boolean', 'set']
/** What a vertex has already, and the result's first column. */
const RESERVED = ['rank', 'isSource', 'outDegree', 'inDegree', 'outWeight', 'stayActive', 'id']

const [isFunction] = FUNCTION
/** Checked part by part, in `partsOf`. */
const BY_PART: Rule = [() => true, '']

function isAggregate(value: unknown): boolean {
  if (!isObject(value)) return isFunction(value)
  const [[reduction, term] = [], other] = Object.entries(value)
  return !other && REDUCTIONS.some((each) => each === reduction) && isFunction(term)
}

const TRAVEL = {
  direction: oneOf(...DIRECTIONS, 'simple'),
  selfLoops: FLAG,
  startsActive: FUNCTION,
  everyRound: FLAG,
  rounds: COUNT,
  send: FUNCTION,
  apply: FUNCTION,
}

const WHOLE = {
  init: FUNCTION,
  halt: FUNCTION,
  progress: FUNCTION,
  summary: FUNCTION,
  top: COMMON_RULES.top,
}

const SCALAR: Record<keyof VertexProgram, Rule> = {
  ...COMMON_RULES,
  ...TRAVEL,
  ...WHOLE,
  along: FUNCTION,
  combine: combinerAmong(Object.keys(COMBINERS).filter((name) => name !== 'union')),
  identity: IDENTITY,
  aggregates: objectOf(isFunction, 'of functions'),
  asynchronous: FLAG,
  result: FUNCTION,
}

const PHASE: Record<keyof Phase, Rule> = {
  ...TRAVEL,
  along: BY_PART,
  combine: BY_PART,
  identity: BY_PART,
}

const RECORDS = {
  ...WHOLE,
  values: objectOf(oneOf(...KINDS)[0], `that gives each name a kind: ${KINDS.join(', ')}`),
  columns: [(value) => Array.isArray(value) && value.length > 0, "a list of the values' names"],
  attributes: objectOf(
    (type) => ATTRIBUTE_TYPES.some((each) => each === type),
    `that gives each name a type: ${ATTRIBUTE_TYPES.join(', ')}`,
  ),
  aggregates: objectOf(isAggregate, 'of functions, each perhaps as { min: f } or { max: f }'),
  finish: FUNCTION,
} satisfies Record<string, Rule>

const { halt: _, ...WITHOUT_HALT } = RECORDS
const PHASED: Record<string, Rule> = {
  ...WITHOUT_HALT,
  direction: TRAVEL.direction,
  selfLoops: FLAG,
  rounds: COUNT,
  phases: objectOf(isObject, 'with an object for each phase'),
  next: FUNCTION,
  variables: objectOf(IDENTITY[0], 'of numbers'),
}

export const hasRecords = (program: unknown): program is RecordProgram =>
  isObject(program) && (program.values !== undefined || program.phases !== undefined)

export function checkPortable(program: VertexProgram | RecordProgram): void {
  if (!hasRecords(program)) {
    checkSettings(program, SCALAR, ['init', 'combine', 'apply'])
    checkActivity(program)
    return
  }
  const { phases } = program
  if (phases) checkSettings(program, PHASED, ['values', 'phases', 'next'], 'a program with phases')
  else
    checkSettings(
      program,
      { ...PHASE, ...RECORDS },
      ['values', 'apply'],
      'a program without phases',
    )
  checkNames(program)
  if (!phases) checkPhase(program)
  else if (Object.keys(phases).length === 0)
    throw new ProgramError('phases must have at least one.')
  for (const [name, phase] of Object.entries(phases ?? {})) {
    // JavaScript lists such keys first, wherever they were written.
    if (/^\d*$/.test(name)) throw new ProgramError(`a phase needs a name, not ${quoted(name)}.`)
    checkSettings(phase, PHASE, [], `the phase ${name}`)
    if (!phase.apply) throw new ProgramError(`the phase ${name} lacks apply.`)
    if (phase.rounds === 0) throw new ProgramError(`the phase ${name} needs at least one round.`)
    checkPhase(phase)
  }
}

function checkNames({ values, columns = [] }: RecordProgram): void {
  const names = Object.keys(values)
  if (names.length === 0) throw new ProgramError('values must name at least one.')
  const taken = names.find((name) => RESERVED.includes(name) || name in Object.prototype)
  if (taken) throw new ProgramError(`a vertex has ${taken} already. Give the value another name.`)
  const stray = columns.find((name, at) => !names.includes(name) || columns.indexOf(name) < at)
  if (stray !== undefined)
    throw new ProgramError(
      `columns must name values, each once, and not ${quoted(String(stray))}. The values are ${names.join(', ')}.`,
    )
}

function checkPhase(phase: Partial<Phase>): void {
  const { send, combine, along, identity } = phase
  if (combine === undefined ? (send ?? along ?? identity) !== undefined : !send)
    throw new ProgramError('messages need both send and combine. Without messages, leave both out.')
  checkActivity(phase)
}

function checkActivity({
  everyRound,
  startsActive,
}: {
  everyRound?: boolean
  startsActive?: unknown
}) {
  if (everyRound && startsActive)
    throw new ProgramError('with everyRound all vertices are active, so leave startsActive out.')
}

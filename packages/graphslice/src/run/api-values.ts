// Between a GraphSlice program's values, which are numbers or records, and the rows of doubles that
// travel. Each field's step is a compiled copy (see `specialise`) that calls the next one's, so that
// V8 knows its name and its type. So the steps refer to nothing outside themselves.

import { type AnySliceProgram, COMBINERS, type Fields } from '@graphmill/engine/internal'
import { ProgramError } from '@graphmill/runtime'
import { copyOf, type NumberArray, quoted } from '@graphmill/runtime/internal'
import { newColumn } from '../slice/edge-fields.js'
import type { Fold } from './message-loops.js'

type Combine = (a: number, b: number) => number
type Named = Record<string, unknown>
export type Fit = (value: unknown) => number

/** A typed array would store anything else as NaN or zero, and NaN stands for nothing. */
export function numberOf(value: unknown, what: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value
  throw new ProgramError(`${what} must be a number, not ${quoted(String(value))}.`)
}

export const isFloat = (Type: Fields[string]) => Type === Float64Array || Type === Float32Array

function fitStep(cell: NumberArray, mayRound: boolean, refuse: (value: unknown) => never): Fit {
  return (value) => {
    if (typeof value !== 'number' || Number.isNaN(value)) return refuse(value)
    cell[0] = value
    return mayRound || cell[0] === value ? cell[0] : refuse(value)
  }
}

/** What a field makes of a value. An array of integers would wrap or cut one in silence. */
export const fitOf = (Type: Fields[string], what: string): Fit =>
  copyOf(fitStep)(newColumn(Type, 1), isFloat(Type), (value) => {
    throw new ProgramError(
      `${what} cannot be ${numberOf(value, what)}, since its type is ${Type.name}. Declare a wider one, such as Float64Array.`,
    )
  })

const made = new Map<string, unknown>()

/** A hook that met new functions or classes in each run would no longer have them inlined. */
export function onceFor<T>(role: string, fields: Fields, make: () => T): T {
  const key = JSON.stringify([
    role,
    Object.entries(fields).map(([name, Type]) => [name, Type.name]),
  ])
  if (!made.has(key)) made.set(key, make())
  return made.get(key) as T
}

export interface Form {
  /** The numbers in a row. */
  width: number
  write(value: unknown, into: Float64Array, at: number): void
  read(from: Float64Array, at: number): unknown
}

interface FieldSteps {
  write(record: Named, into: Float64Array, at: number): void
  read(record: Named, from: Float64Array, at: number): void
}

function fieldSteps(name: string, fit: Fit, next: FieldSteps | null): FieldSteps {
  return {
    write(record, into, at) {
      into[at] = fit(record[name])
      if (next !== null) next.write(record, into, at + 1)
    },
    read(record, from, at) {
      record[name] = from[at]
      if (next !== null) next.read(record, from, at + 1)
    },
  }
}

function recordForm(steps: FieldSteps, width: number, refuse: (value: unknown) => never): Form {
  return {
    width,
    write(value, into, at) {
      if (typeof value !== 'object' || value === null) refuse(value)
      let count = 0
      for (const _ in value) count++
      if (count > width) refuse(value)
      steps.write(value as Named, into, at)
    },
    read(from, at) {
      const record = {}
      steps.read(record, from, at)
      return record
    },
  }
}

function numberForm(fit: Fit): Form {
  return {
    width: 1,
    write(value, into, at) {
      into[at] = fit(value)
    },
    read: (from, at) => from[at],
  }
}

/** `what` names such a value in errors. */
export const formOf = (fields: Fields | undefined, what: string): Form =>
  onceFor(what, fields ?? {}, () => {
    if (!fields) return copyOf(numberForm)(fitOf(Float64Array, what))
    const names = Object.keys(fields)
    const steps = names.reduceRight<FieldSteps | null>(
      (next, name) => copyOf(fieldSteps)(name, fitOf(fields[name], `the ${name} of ${what}`), next),
      null,
    )
    return copyOf(recordForm)(steps as FieldSteps, names.length, (value) => {
      const stray =
        typeof value === 'object' && Object.keys(value ?? {}).find((name) => !names.includes(name))
      throw new ProgramError(
        stray
          ? `${what} has no field ${quoted(stray)}. Its fields are ${names.join(', ')}.`
          : `${what} must be an object with ${names.join(', ')}, not ${quoted(String(value))}.`,
      )
    })
  })

/** An edge's weight and then its fields, if it has any. */
export const edgeFormOf = ({ edgeFields }: AnySliceProgram, what: string): Form =>
  formOf(edgeFields && { weight: Float64Array, ...edgeFields }, what)

const functionOf = (combine: Combine | keyof typeof COMBINERS): Combine =>
  typeof combine === 'string' ? COMBINERS[combine].combine : combine

/** The program's combiners: one for each number of a message, or a function for all of it. */
export function combinersOf({ combine, messageFields }: AnySliceProgram): Combine[] {
  if (combine === undefined) return []
  if (typeof combine === 'function') return [combine]
  return Object.keys(messageFields ?? { value: 0 }).map((name) =>
    functionOf(typeof combine === 'string' ? combine : combine[name]),
  )
}

function foldStep(combine: Combine, fit: Fit, next: Fold | null): Fold {
  return (into, at, from, start) => {
    into[at] = fit(combine(into[at], from[start]))
    if (next !== null) next(into, at + 1, from, start + 1)
  }
}

function wholeFold(combine: (a: unknown, b: unknown) => unknown, { read, write }: Form): Fold {
  return (into, at, from, start) => write(combine(read(into, at), read(from, start)), into, at)
}

export function foldOf(program: AnySliceProgram): Fold | undefined {
  const { combine, messageFields } = program
  const what = 'what combine returns'
  if (typeof combine === 'function')
    return copyOf(wholeFold)(combine as never, formOf(messageFields, what))
  // Sums stay doubles on their way, or they would hang on how the workers group them.
  const fit = fitOf(Float64Array, what)
  return (
    combinersOf(program).reduceRight<Fold | null>(
      (next, each) => copyOf(foldStep)(each, fit, next),
      null,
    ) ?? undefined
  )
}

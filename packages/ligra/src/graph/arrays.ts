// Declarations of memory. Each says how many bytes it takes and makes what it describes, so a job's
// estimate and its arrays have one source. A built-in can get an array in no other way.

import type { ArrayType, NumberArray } from '@graphmill/runtime/internal'
import type { LigraGraph } from './graph.js'
import type { Shape } from './graph-data.js'

/** Compiled kernels' arrays start on cache lines. */
const ALIGNMENT = 64

export interface Declared<Value> {
  /** At most, on all threads together. */
  bytes(shape: Shape): number
  /** Collective. */
  make(graph: LigraGraph): Value
  /** Whether later runs on the same graph get the same value. */
  isKept?: boolean
}

/** Declarations by name. */
export type Arrays = Record<string, Declared<unknown>>

/** What those give. For declarations that depend on parameters, pass the type of their function. */
export type Made<Given> = Given extends (...args: never[]) => infer Returned
  ? Made<Returned>
  : { [Name in keyof Given]: Given[Name] extends Declared<infer Value> ? Value : never }

type Size = number | ((shape: Shape) => number)

const sizeOf = (size: Size, shape: Shape) => (typeof size === 'number' ? size : size(shape))

/** An array that all threads share. Without `initial` it is zeroed, except in a compiled kernel. */
export const arrayOf = <T extends NumberArray>(
  Type: ArrayType<T>,
  length: Size,
  initial?: number,
): Declared<T> => ({
  bytes: (shape) =>
    ALIGNMENT * Math.ceil((sizeOf(length, shape) * Type.BYTES_PER_ELEMENT) / ALIGNMENT),
  make(graph) {
    const array = graph.allocate(Type, sizeOf(length, graph.shape))
    return initial === undefined ? array : graph.fill(array, initial)
  },
})

/** The same, with one value for each vertex. */
export const perVertex = <T extends NumberArray>(Type: ArrayType<T>, initial?: number) =>
  arrayOf(Type, ({ info }) => info.vertices, initial)

/** One bit for each vertex. */
export const BITMAP = arrayOf(Int32Array, ({ info }) => Math.ceil(info.vertices / 32))

/** An allowance for what the threads hold outside shared arrays, such as lists that grow. */
export const onJavaScriptHeap = (bytes: Size): Declared<null> => ({
  bytes: (shape) => sizeOf(bytes, shape),
  make: () => null,
})

/**
 * Each thread's own numbers, for values that change between steps and that loops over edges read.
 * V8 would box a fraction in a `let`, and recompile when a field that began whole gets one.
 */
export const variables = <Name extends string>(
  ...names: Name[]
): Declared<Record<Name, number>> => ({
  bytes: () => 0,
  make: () => Object.fromEntries(names.map((name) => [name, Number.NaN])) as Record<Name, number>,
})

export const listOf = <Value>(list: Declared<Value>[]): Declared<Value[]> => ({
  bytes: (shape) => list.reduce((sum, each) => sum + each.bytes(shape), 0),
  make: (graph) => list.map((each) => each.make(graph)),
})

export const several = <Value>(count: Size, each: Declared<Value>) =>
  depending((shape) => listOf<Value>(Array(sizeOf(count, shape)).fill(each)))

/** One for each thread, by thread index. */
export const eachThread = <Value>(each: Declared<Value>) => several(({ threads }) => threads, each)

/** One for each thread, which gets only its own. */
export const perThread = <Value>(each: Declared<Value>) =>
  built({ values: eachThread(each) }, ({ thread }, { values }) => values[thread.index])

export const depending = <Value>(choose: (shape: Shape) => Declared<Value>): Declared<Value> => ({
  bytes: (shape) => choose(shape).bytes(shape),
  make: (graph) => choose(graph.shape).make(graph),
})

/** Null where it is not needed: unlike `undefined`, V8 takes that for a constant. */
export const when = <Value>(isNeeded: (shape: Shape) => boolean, declared: Declared<Value>) =>
  depending<Value | null>((shape) => (isNeeded(shape) ? declared : onJavaScriptHeap(0)))

/** For what few runs need. It is made by a collective call, at most once in a run. */
export const onDemand = <Value>(declared: Declared<Value>): Declared<() => Value> => ({
  bytes: declared.bytes,
  make: (graph) => () => graph.allowing(true, () => declared.make(graph)),
})

export const together = <Given extends Arrays>(arrays: Given): Declared<Made<Given>> => ({
  bytes: listOf(Object.values(arrays)).bytes,
  make: (graph) =>
    Object.fromEntries(
      Object.entries(arrays).map(([name, each]) => [name, each.make(graph)]),
    ) as Made<Given>,
})

type Builder<Given, Value> = (graph: LigraGraph, arrays: Made<Given>) => Value

/** Anything that works on arrays of its own. */
export const built = <Given extends Arrays, Value>(
  arrays: Given,
  build: Builder<Given, Value>,
): Declared<Value> => ({
  bytes: together(arrays).bytes,
  make(graph) {
    const made = together(arrays).make(graph)
    return graph.allowing(false, () => build(graph, made))
  },
})

/**
 * Like `built`, but only once for all runs on a graph, so its arrays hold what the last run left.
 * Functions that it makes stay compiled for those very arrays, and run up to twice as fast as new
 * ones would. Call it at the top level of a module.
 */
export function prepared<Given extends Arrays, Value>(
  arrays: Given,
  build: Builder<Given, Value>,
): Declared<Value> {
  const { bytes, make } = built(arrays, build)
  return { bytes, make: (graph) => graph.kept(make, () => make(graph)), isKept: true }
}

// Edges and vertices from code become a table in scratch space, which is then read like any file.

import { setImmediate } from 'node:timers/promises'
import { type RunControl, UsageError } from '@graphmill/runtime'
import { File, KIB, quoted, throwIfAborted } from '@graphmill/runtime/internal'
import { SIDE_NAMES } from '@graphmill/shard-format/internal'
import type { ReadOptions } from '../contract/read-options.js'
import { spellDouble } from '../document/vertex-values.js'
import { inQuotes } from '../text/fields.js'
import { UNSPELLABLE } from '../text/ids.js'

/** A vertex's id. The number 7 and the text `'7'` are the same one. */
export type Id = string | number | bigint

/** One edge. Either all edges of a graph have a weight, or none. */
export type Edge =
  | readonly [source: Id, target: Id, weight?: number]
  | readonly Id[]
  | { source: Id; target: Id; weight?: number }

/** Edges as columns of one length, such as typed arrays. */
export interface EdgeArrays {
  sources: ArrayLike<Id>
  targets: ArrayLike<Id>
  weights?: ArrayLike<number>
}

/** Edges from code. They are read once, and need not fit in memory. */
export type Edges = Iterable<Edge> | AsyncIterable<Edge> | EdgeArrays

/** Vertices from code. The right side of a bipartite graph is 1. */
export type Vertices = Iterable<Id | { id: Id; side?: number }>

const BATCH_CHARACTERS = 256 * KIB
const HALF_A_CHARACTER = /\p{Surrogate}/u

const SPOOLED: ReadOptions = {
  format: 'csv',
  header: false,
  delimiter: 'comma',
  encoding: 'utf-8',
  decimal: 'point',
  comments: 'none',
  quotes: true,
  listSeparator: 'none',
  missing: 'none',
  exactIds: true,
  skipLines: 0,
}

/** Undefined for what is no id. */
function fieldOf(id: unknown): string | undefined {
  if (typeof id === 'bigint' || Number.isFinite(id)) return `${id}`
  const isText = typeof id === 'string' && id !== '' && !HALF_A_CHARACTER.test(id)
  return isText ? inQuotes(id) : undefined
}

function* rowsOf({ sources, targets, weights }: EdgeArrays): Iterable<Edge> {
  const lengths = [sources, targets, ...(weights ? [weights] : [])].map((each) => each?.length)
  if (lengths.some((length) => length === undefined || length !== lengths[0]))
    throw new UsageError(
      `The sources, targets and any weights must be arrays of one length, not ${lengths.map(String).join(', ')}.`,
    )
  for (let i = 0; i < sources.length; i++) yield [sources[i], targets[i], weights?.[i]]
}

async function writeLines<Item>(
  path: string,
  header: string,
  items: Iterable<Item> | AsyncIterable<Item>,
  lineOf: (item: Item) => string,
  { signal, onProgress }: RunControl,
): Promise<void> {
  const file = File.open(path, 'create')
  let [batch, position, done] = [header, 0, 0]
  // One buffer for all: discarded ones would pile up against the memory cap.
  let buffer = Buffer.alloc(0)
  function take(item: Item): boolean {
    batch += lineOf(item)
    done++
    return batch.length >= BATCH_CHARACTERS
  }
  async function flush(): Promise<void> {
    throwIfAborted(signal)
    if (buffer.length < 3 * batch.length) buffer = Buffer.allocUnsafe(4 * batch.length)
    const bytes = buffer.write(batch)
    file.write(buffer.subarray(0, bytes), position)
    position += bytes
    batch = ''
    onProgress?.({ phase: 'collecting', done })
    await setImmediate()
  }
  async function writeAll(): Promise<void> {
    if (Symbol.iterator in items) {
      for (const item of items) if (take(item)) await flush()
    } else for await (const item of items) if (take(item) || signal?.aborted) await flush()
    await flush()
  }
  let onAbort = () => {}
  try {
    throwIfAborted(signal)
    // A source that has stalled must not keep a cancelled call waiting.
    const aborted = new Promise<void>((resolve) => {
      onAbort = resolve
    })
    signal?.addEventListener('abort', onAbort)
    await Promise.race([writeAll(), aborted])
    throwIfAborted(signal)
  } finally {
    signal?.removeEventListener('abort', onAbort)
    file.close()
  }
}

/** Writes edges to a file, and returns the options that read it. */
export async function spoolEdges(
  path: string,
  edges: Edges,
  control: RunControl,
): Promise<ReadOptions> {
  let isWeighted: boolean | undefined
  let count = 0
  function lineOf(edge: Edge): string {
    const [source, target, weight] = Array.isArray(edge)
      ? edge
      : [Object(edge).source, Object(edge).target, Object(edge).weight]
    const [from, to] = [fieldOf(source), fieldOf(target)]
    count++
    isWeighted ??= weight !== undefined
    if (
      from &&
      to &&
      (isWeighted ? typeof weight === 'number' && !Number.isNaN(weight) : weight === undefined)
    )
      return isWeighted ? `${from},${to},${weight}\n` : `${from},${to}\n`
    const parts = [source, target, ...(weight === undefined ? [] : [weight])].map(String)
    throw new UsageError(
      `Edge ${count} is ${quoted(parts.join())}. Each needs two ids, and all or none a number as their weight.`,
    )
  }
  const isIterable = Symbol.iterator in edges || Symbol.asyncIterator in edges
  await writeLines(path, '', isIterable ? edges : rowsOf(edges), lineOf, control)
  return { ...SPOOLED, columns: isWeighted ? [1, 2, 3] : [1, 2] }
}

/** The names of some attributes, and each vertex's values under them. */
export interface VertexAttributes {
  names: string[]
  of(id: string): object
}

/** What is neither text, a number, a boolean nor a date is left out. */
function attributeField(value: unknown): string {
  if (typeof value === 'string')
    return UNSPELLABLE.test(value) || value === '' ? '' : inQuotes(value)
  if (value instanceof Date) return value.toJSON() ?? ''
  if (typeof value === 'number') return Number.isNaN(value) ? '' : spellDouble(value)
  return typeof value === 'bigint' || typeof value === 'boolean' ? `${value}` : ''
}

/** Writes a file for the option `vertices` or `within`. */
export function spoolVertices(
  path: string,
  vertices: Vertices,
  control: RunControl,
  { hasSides = false, attributes }: { hasSides?: boolean; attributes?: VertexAttributes } = {},
): Promise<void> {
  const names = attributes?.names ?? []
  // Vertices with attributes are in memory already.
  const listed = attributes ? [...vertices] : vertices
  const texts = new Set<string>()
  for (const vertex of attributes ? listed : []) {
    const values = attributes?.of(String(Object(vertex).id ?? vertex)) ?? {}
    for (const name of names) if (typeof Reflect.get(values, name) === 'string') texts.add(name)
  }
  const titles = names.map((name) => inQuotes(texts.has(name) ? `${name}:string` : name))
  function lineOf(vertex: Vertices extends Iterable<infer Vertex> ? Vertex : never): string {
    const { id, side = 0 } = typeof vertex === 'object' && vertex ? vertex : { id: vertex }
    if (!fieldOf(id) || !SIDE_NAMES[side]) {
      throw new UsageError(
        `${quoted(String(id))} is no vertex. Each needs an id, and any side must be 0 or 1.`,
      )
    }
    const values = attributes?.of(String(id)) ?? {}
    const others = names.map(
      (name) => `\t${Object.hasOwn(values, name) ? attributeField(Reflect.get(values, name)) : ''}`,
    )
    return `${fieldOf(id)}\t${hasSides ? SIDE_NAMES[side] : ''}${others.join('')}\n`
  }
  // The mark outranks whatever encoding the edges have. A column without a name is no attribute.
  const header = `\ufeff${['id', hasSides ? 'side' : '', ...titles].join('\t')}\n`
  return writeLines(path, header, listed, lineOf, control)
}

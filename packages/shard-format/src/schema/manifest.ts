// manifest.json, as docs/store-format.md specifies it.

import { crc32 } from 'node:zlib'
import { StoreError } from '@graphmill/runtime'
import {
  ATTRIBUTE_TYPES,
  arcCount,
  type DegreeSummary,
  type EdgeDirection,
  type GraphInfo,
  VERTEX_ORDERS,
} from './graph-info.js'
import { MAX_EDGES, MAX_VERTICES } from './limits.js'

export const MANIFEST_NAME = 'manifest.json'
export const FORMAT_VERSION = 3
/** Every version's manifest starts with these bytes. */
export const MAGIC = '{\n  "format": "graphmill-store",\n'
export const DATA_FOLDER = /^graph-[0-9a-f]{8}$/

export type FileName =
  | 'ids.integers'
  | 'ids.offsets'
  | 'ids.text'
  | 'attributes.values'
  | 'attributes.text'
  | 'order.ranks'
  | 'order.vertices'
  | `${EdgeDirection}.${'offsets' | 'targets' | 'weights'}`

export interface FileEntry {
  /** Length of the data, without the table of checksums that follows it. */
  bytes: number
  /** CRC-32 of that table. */
  checksum: number
}

export interface StoreContents {
  graph: GraphInfo
  files: Partial<Record<FileName, FileEntry>>
}

export interface Manifest extends StoreContents {
  /** The subfolder that holds the files. Replacing a graph only has to swap the manifest. */
  folder: string
  /** Changes that are not yet merged into the files. `graph` is then what they make of `base`. */
  updates?: Updates
}

export interface Updates {
  /** The subfolder that holds them. */
  folder: string
  checksum: number
  base: GraphInfo
}

/** All that decides which files a graph has, and how long they are. */
export interface GraphSize {
  vertices: number
  /** In each direction. */
  arcs: number
  directed: boolean
  weighted: boolean
  hasTextIds: boolean
  isReordered: boolean
}

/** Each file with its length, where the counts determine it. */
export function filesOfSize(size: GraphSize): Map<FileName, number | undefined> {
  const { vertices, arcs } = size
  const files = new Map<FileName, number | undefined>()
  if (size.hasTextIds) files.set('ids.offsets', 8 * (vertices + 1)).set('ids.text', undefined)
  else files.set('ids.integers', 8 * vertices)
  if (size.isReordered) files.set('order.ranks', 4 * vertices).set('order.vertices', 4 * vertices)
  for (const direction of size.directed ? (['out', 'in'] as const) : (['out'] as const)) {
    files.set(`${direction}.offsets`, 8 * (vertices + 1)).set(`${direction}.targets`, 4 * arcs)
    if (size.weighted) files.set(`${direction}.weights`, 8 * arcs)
  }
  return files
}

/** The files of the ids and the edges. */
export const structureFiles = (graph: GraphInfo) =>
  filesOfSize({
    ...graph,
    arcs: arcCount(graph),
    weighted: Boolean(graph.weights),
    hasTextIds: graph.ids.kind === 'text',
    isReordered: graph.order !== 'input',
  })

export function expectedFiles(graph: GraphInfo) {
  const files = structureFiles(graph)
  if (!graph.attributes) return files
  const valueBytes = 8 * graph.vertices * graph.attributes.length
  return files.set('attributes.values', valueBytes).set('attributes.text', undefined)
}

/** The lowest that can describe the graph, since more releases read that. */
const versionOf = (graph: GraphInfo | undefined) =>
  graph?.order === 'locality' ? 3 : graph?.attributes ? 2 : 1

const trailer = (body: Uint8Array | string) =>
  `  "checksum": "${crc32(body).toString(16).padStart(8, '0')}"\n}\n`

/** Weights are text, because JSON has no infinite numbers. */
const withWeightsAs = (Type: (value: number) => unknown, { weights, ...rest }: GraphInfo) =>
  ({
    ...rest,
    ...(weights && { weights: { ...weights, min: Type(weights.min), max: Type(weights.max) } }),
  }) as GraphInfo

function converted(Type: (value: number) => unknown, { folder, graph, files, updates }: Manifest) {
  return {
    folder,
    graph: withWeightsAs(Type, graph),
    files,
    ...(updates && { updates: { ...updates, base: withWeightsAs(Type, updates.base) } }),
  }
}

export function encodeManifest(manifest: Manifest): string {
  const fields = { version: versionOf(manifest.graph), ...converted(String, manifest) }
  const lines = Object.entries(fields).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  )
  const body = MAGIC + lines.join('')
  return body + trailer(body)
}

export function decodeManifest(bytes: Buffer, path: string): Manifest {
  const body = bytes.subarray(0, Math.max(0, bytes.length - trailer('').length))
  const isSound = bytes.toString('latin1', body.length) === trailer(body)
  const manifest = parseJson(bytes)
  if (manifest?.version > FORMAT_VERSION) {
    throw new StoreError(
      `${path} is ${isSound ? '' : 'damaged, or '}of store format ${Number(manifest.version)}, and this release reads up to format ${FORMAT_VERSION}. Use a newer graphmill.`,
    )
  }
  if (!isSound) throw damaged(path, 'its checksum does not match')
  if (manifest?.version !== versionOf(manifest?.graph) || !isConsistent(manifest)) {
    throw damaged(path, 'its fields contradict each other')
  }
  return converted(Number, manifest)
}

export function damaged(path: string, cause: string): StoreError {
  return new StoreError(
    `${path} is damaged: ${cause}. Restore the store, or import the graph again.`,
  )
}

function parseJson(bytes: Buffer) {
  try {
    return JSON.parse(bytes.toString())
  } catch {
    return undefined
  }
}

const isCount = (value: number | undefined, max = Number.MAX_SAFE_INTEGER) =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) <= max

const isSpelledNumber = (text: unknown) => typeof text === 'string' && !Number.isNaN(Number(text))

const isSummary = (degrees: DegreeSummary | undefined) =>
  isCount(degrees?.max) &&
  Array.isArray(degrees?.histogram) &&
  degrees.histogram.every((n) => isCount(n))

const areAttributes = (attributes: GraphInfo['attributes']) =>
  attributes === undefined ||
  (Array.isArray(attributes) &&
    attributes.every(
      (each) => typeof each?.name === 'string' && ATTRIBUTE_TYPES.includes(each.type),
    ))

const isFolderName = (name: unknown) => typeof name === 'string' && DATA_FOLDER.test(name)

function isConsistent({ folder, graph, files, updates }: Manifest): boolean {
  const base = updates === undefined ? graph : updates?.base
  return (
    isFolderName(folder) &&
    (updates === undefined || isFolderName(updates?.folder)) &&
    [graph, base].every(isGraph) &&
    JSON.stringify(graph.attributes) === JSON.stringify(base.attributes) &&
    [...expectedFiles(base)].every(([name, bytes]) => {
      const entry = files?.[name]
      return isCount(entry?.bytes) && (bytes === undefined || entry?.bytes === bytes)
    })
  )
}

function isGraph(graph: GraphInfo): boolean {
  const sides = graph?.ids?.sides
  return (
    Array.isArray(sides) &&
    (!graph.weights || [graph.weights.min, graph.weights.max].every(isSpelledNumber)) &&
    [undefined, 1, 2, 4, 8].includes(graph.weights?.bytes) &&
    isCount(graph.vertices, MAX_VERTICES) &&
    isCount(graph.edges, MAX_EDGES) &&
    isCount(graph.selfLoops, graph.edges) &&
    typeof graph.directed === 'boolean' &&
    VERTEX_ORDERS.includes(graph.order) &&
    ['integer', 'text'].includes(graph.ids.kind) &&
    [1, 2].includes(sides.length) &&
    sides.every((side) => isCount(side?.count) && isCount(side.negative, side.count)) &&
    sides.reduce((sum, side) => sum + side.count, 0) === graph.vertices &&
    areAttributes(graph.attributes) &&
    isSummary(graph.degrees?.out) &&
    isSummary(graph.degrees.in)
  )
}

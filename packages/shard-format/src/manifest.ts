// manifest.json, as docs/store-format.md specifies it.

import { crc32 } from 'node:zlib'
import { StoreError } from '@graphmill/runtime'
import { arcCount, type DegreeSummary, type EdgeDirection, type GraphInfo } from './graph-info.js'
import { MAX_EDGES, MAX_VERTICES } from './limits.js'

export const MANIFEST_NAME = 'manifest.json'
export const FORMAT_VERSION = 1
/** Every version's manifest starts with these bytes. */
export const MAGIC = '{\n  "format": "graphmill-store",\n'
export const DATA_FOLDER = /^graph-[0-9a-f]{8}$/

export type FileName =
  | 'ids.integers'
  | 'ids.offsets'
  | 'ids.text'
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
}

/** The files that a graph has, each with its length where the counts determine it. */
export function expectedFiles(graph: GraphInfo): Map<FileName, number | undefined> {
  const { vertices } = graph
  const files = new Map<FileName, number | undefined>()
  if (graph.ids.kind === 'integer') files.set('ids.integers', 8 * vertices)
  else files.set('ids.offsets', 8 * (vertices + 1)).set('ids.text', undefined)
  if (graph.order !== 'input') {
    files.set('order.ranks', 4 * vertices).set('order.vertices', 4 * vertices)
  }
  for (const direction of graph.directed ? (['out', 'in'] as const) : (['out'] as const)) {
    files.set(`${direction}.offsets`, 8 * (vertices + 1))
    files.set(`${direction}.targets`, 4 * arcCount(graph))
    if (graph.weights) files.set(`${direction}.weights`, 8 * arcCount(graph))
  }
  return files
}

const trailer = (body: Uint8Array | string) =>
  `  "checksum": "${crc32(body).toString(16).padStart(8, '0')}"\n}\n`

export function encodeManifest({ folder, graph, files }: Manifest): string {
  // As text, because JSON has no infinite numbers.
  const weights = graph.weights && { min: `${graph.weights.min}`, max: `${graph.weights.max}` }
  const fields = { version: FORMAT_VERSION, folder, graph: { ...graph, weights }, files }
  const lines = Object.entries(fields).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  )
  const body = MAGIC + lines.join('')
  return body + trailer(body)
}

export function decodeManifest(bytes: Buffer, path: string): Manifest {
  const body = bytes.subarray(0, Math.max(0, bytes.length - trailer('').length))
  if (bytes.toString('latin1', body.length) !== trailer(body)) {
    throw damaged(path, 'its checksum does not match')
  }
  const manifest = parseJson(bytes)
  if (manifest?.version > FORMAT_VERSION) {
    throw new StoreError(
      `${path} is of store format ${Number(manifest.version)}, and this release reads format ${FORMAT_VERSION}. Use a newer graphmill.`,
    )
  }
  if (manifest?.version !== FORMAT_VERSION || !isConsistent(manifest)) {
    throw damaged(path, 'its fields contradict each other')
  }
  const { folder, graph, files } = manifest
  if (graph.weights) graph.weights = { min: +graph.weights.min, max: +graph.weights.max }
  return { folder, graph, files }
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

const isSummary = (degrees: DegreeSummary | undefined) =>
  isCount(degrees?.max) &&
  Array.isArray(degrees?.histogram) &&
  degrees.histogram.every((n) => isCount(n))

function isConsistent({ folder, graph, files }: Partial<Manifest>): boolean {
  const sides = graph?.ids?.sides
  return (
    typeof folder === 'string' &&
    DATA_FOLDER.test(folder) &&
    graph !== undefined &&
    Array.isArray(sides) &&
    isCount(graph.vertices, MAX_VERTICES) &&
    isCount(graph.edges, MAX_EDGES) &&
    isCount(graph.selfLoops, graph.edges) &&
    typeof graph.directed === 'boolean' &&
    ['input', 'degree'].includes(graph.order) &&
    ['integer', 'text'].includes(graph.ids.kind) &&
    [1, 2].includes(sides.length) &&
    sides.every((side) => isCount(side?.count) && isCount(side.negative, side.count)) &&
    sides.reduce((sum, side) => sum + side.count, 0) === graph.vertices &&
    isSummary(graph.degrees?.out) &&
    isSummary(graph.degrees.in) &&
    [...expectedFiles(graph)].every(([name, bytes]) => {
      const entry = files?.[name]
      return isCount(entry?.bytes) && (bytes === undefined || entry?.bytes === bytes)
    })
  )
}

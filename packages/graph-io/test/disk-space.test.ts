// Imports and updates on a disk that says it has little room.

import fs, { readdirSync, statSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { importGraph, updateStore } from '@graphmill/graph-io'
import { MIB } from '@graphmill/runtime/internal'
import { afterEach, expect, test } from 'vitest'
import { zipOf } from './archives.js'
import { folderWith, teams } from './support.js'

const { statfsSync } = fs
function withFree(freeBytesIn) {
  fs.statfsSync = (path) => ({ blocks: 1, bsize: 1, bavail: freeBytesIn(path) })
  syncBuiltinESMExports()
}
afterEach(() => {
  fs.statfsSync = statfsSync
  syncBuiltinESMExports()
})

const ROWS = 2 ** 18
const rows = (rowAt) => Array.from({ length: ROWS }, (_, i) => `${rowAt(i)}\n`).join('')
const PATH = rows((i) => `${i} ${i + 1} ${i % 100}`)

const bytesBelow = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0)

function setUp(text, name = 'g.txt') {
  const [folder, scratch] = [folderWith({ [name]: text }), folderWith()]
  const store = join(folderWith(), 'store')
  const phases = new Set()
  const onProgress = ({ phase }) => phases.add(phase)
  const resources = { team: teams[0], scratch, memoryBytes: 120 * MIB, onProgress }
  const file = join(folder, name)
  const importing = (options) => importGraph(file, store, { ...resources, force: true, ...options })
  return { file, store, scratch, phases, resources, importing }
}

test('scratch space that is too small is refused before anything is read into it', async () => {
  const { scratch, phases, importing } = setUp(PATH)
  withFree((path) => (path === scratch ? 6 * MIB : Infinity))
  await expect(importing()).rejects.toThrow(
    RegExp(`^Importing needs at least .* in ${scratch}, which has 6 MiB free.*--scratch`),
  )
  expect([...phases]).toEqual(['checking'])
})

test.each([
  ['integers', PATH, {}],
  ['text', rows((i) => `https://example.org/${i % 5000} page-${i}`), { directed: false }],
  [
    'repeats',
    rows((i) => `${i % 30_011} ${i % 30_011}`),
    { team: teams[1], memoryBytes: 400 * MIB },
  ],
  ['a condition', PATH, { where: 'weight < 10' }],
])('with %s, the store is refused only where it would not fit', async (_, text, options) => {
  const { store, importing } = setUp(text)
  await importing({ ...options, order: 'input' })
  const bytes = bytesBelow(store)
  withFree((path) => (path === store ? bytes : Infinity))
  await importing(options)
  withFree((path) => (path === store ? 0.8 * bytes : Infinity))
  await expect(importing(options)).rejects.toThrow(
    RegExp(`needs at least .* in ${store}, .* keep the store on another disk`),
  )
})

test('a file is not unpacked where it cannot fit', async () => {
  withFree(() => 2 * MIB)
  await expect(setUp(zipOf({ 'g.txt': PATH }), 'g.zip').importing()).rejects.toThrow(
    /^Unpacking .*g.zip.g.txt needs at least 4 MiB/,
  )
  await expect(setUp(gzipSync(PATH, { level: 0 }), 'g.gz').importing()).rejects.toThrow(
    /^Unpacking .*g.gz needs at least/,
  )
})

test('a copy of a store, and an update that writes one anew, need room for it', async () => {
  const { file, store, resources, importing } = setUp(PATH)
  await importing()
  await updateStore(store, { ...resources, add: [[1, 5]] })
  const copy = folderWith()
  withFree((path) => ([store, copy].includes(path) ? 8 * MIB : Infinity))
  await updateStore(store, { ...resources, add: [[1, 6]] })
  for (const options of [{ merge: true }, { add: file }])
    await expect(updateStore(store, { ...resources, ...options })).rejects.toThrow(
      `This update needs at least 12 MiB of disk space in ${store}`,
    )
  await expect(importGraph(store, copy, resources)).rejects.toThrow('Importing needs at least')
})

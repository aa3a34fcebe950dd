// Large gzipped tables are read while they are inflated, by a plan made from their start.

import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { folderWith, withStore } from './support.js'

const LINES = 400_000
/** A path, so every line counts. It has over 5 MiB. */
const PATH = Array.from({ length: LINES }, (_, i) => `${100_000 + i}\t${100_001 + i}\n`).join('')
const packed = (...parts) => Buffer.concat(parts.map((part) => gzipSync(part, { level: 1 })))

function importing(bytes, use = (_, report) => report, options = {}) {
  const path = join(folderWith({ 'g.txt.gz': bytes }), 'g.txt.gz')
  return withStore(path, { threads: 2, ...options }, use)
}

test('every line arrives once, also a last one without its line end', async () => {
  const phases = new Set()
  const onProgress = ({ phase }) => phases.add(phase)
  const { graph, repeats, description } = await importing(packed(PATH, '7\t8'), undefined, {
    onProgress,
  })
  expect({ ...graph, repeats }).toMatchObject({ vertices: LINES + 3, edges: LINES + 1, repeats: 0 })
  expect(description).toMatch(/gzip$/)
  expect(phases).toContain('decompressing')
})

test('a late byte that overturns the plan has the file read again', async () => {
  const late = Buffer.from('caf\xe9\t1\n', 'latin1')
  const [rank, { notes }] = await importing(packed(PATH, late), (store, report) => [
    store.ids.rankOf('café'),
    report,
  ])
  expect(rank).toBe(LINES + 2)
  expect(notes.join()).toMatch(`line ${LINES + 1} is not UTF-8`)
})

test('a plan that the start alone would give does not count', async () => {
  // The lines to skip reach beyond the part that is planned from.
  const { graph } = await importing(packed(PATH), undefined, { skipLines: LINES - 5 })
  expect(graph.edges).toBe(5)
})

test.each([
  ['a late malformed row', () => packed(PATH, '5\n'), `line ${LINES + 1}: the row "5" has 1 field`],
  ['a gzip that is cut short', () => packed(PATH).subarray(0, -2000), 'cut short or damaged'],
])('%s is an error, and leaves nothing', (_, bytes, message) =>
  expect(importing(bytes())).rejects.toThrow(message),
)

test('it can be cancelled', async () => {
  const controller = new AbortController()
  const onProgress = ({ phase, done, total }) => {
    if (phase === 'decompressing' && done > total / 2) controller.abort()
  }
  const options = { signal: controller.signal, onProgress }
  await expect(importing(packed(PATH, PATH), undefined, options)).rejects.toThrow('Interrupted')
})

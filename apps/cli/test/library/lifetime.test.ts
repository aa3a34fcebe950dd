// Each in a process of its own, whose threads, files and memory nothing else touches.

import { execFile } from 'node:child_process'
import { mkdirSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { workplace } from '../support.js'

const PRELUDE = `
import { readdirSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { importGraph, open, run } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)}
const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']
const ring = (length) => Array.from({ length }, (_, i) => [i, (i + 1) % length])
async function collect() {
  for (let turn = 0; turn < 3; turn++, await setTimeout(30)) gc()
}
`

async function outputOf(script, environment) {
  const { folder } = workplace({ 'script.mjs': PRELUDE + script })
  const scratch = join(folder, 'scratch')
  mkdirSync(scratch)
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['--expose-gc', 'script.mjs'],
    { cwd: folder, env: { ...process.env, ...environment, TMPDIR: scratch }, timeout: 170_000 },
  )
  expect([stderr, readdirSync(scratch)]).toEqual(['', []])
  return JSON.parse(stdout)
}

test('a script that closes nothing exits, and leaves no files', async () => {
  const sizes = await outputOf(`
globalThis.graphs = [await open(ring(9), { threads: 2 }), await open(ring(5), { threads: 1 })]
const sizes = []
for (const engine of ENGINES)
  for (const graph of graphs) sizes.push((await graph.run('wcc', { engine })).summary.largest)
await graphs[0].run('wcc', { workers: 3 })
console.log(JSON.stringify(sizes))`)
  expect(sizes).toEqual(Array(5).fill([9, 5]).flat())
})

test('a graph that is forgotten gives its files back', async () => {
  const counts = await outputOf(`
const count = () => readdirSync(process.env.TMPDIR).length
const [before, result] = await (async () => {
  const graph = await open(ring(9), { threads: 1 })
  const result = await graph.run('wcc', { engine: 'psw' })
  return [count(), result]
})()
for (let turn = 0; turn < 50 && count() > 0; turn++) await collect()
console.log(JSON.stringify([before, count(), result.get(8)]))`)
  expect(counts).toEqual([1, 0, '0'])
})

test.skipIf(process.platform !== 'linux')('many cycles leak nothing', async () => {
  const cycles = process.env.GRAPHMILL_TEST_THOROUGH ? 100 : 25
  const [early, late] = await outputOf(`
const censuses = []
for (let cycle = 1; cycle <= ${cycles}; cycle++) {
  const graph = await open(ring(2000), { threads: cycle % 3 === 0 ? 2 : 1 })
  await graph.run('pagerank', { engine: ENGINES[cycle % 5], iterations: 1 })
  await graph.close()
  if (cycle !== 10 && cycle !== ${cycles}) continue
  await collect()
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage()
  const [threads, files] = ['task', 'fd'].map((name) => readdirSync('/proc/self/' + name).length)
  const listeners = process.listenerCount('exit')
  censuses.push({ threads, files, listeners, held: heapUsed + arrayBuffers, rss })
}
console.log(JSON.stringify(censuses))`)
  const { threads, files, listeners } = early
  expect(late).toMatchObject({ threads, files, listeners })
  // One graph's workspace alone is larger than the first, and a dozen threads than the second.
  expect(late.held - early.held).toBeLessThan(4e6)
  expect(late.rss - early.rss).toBeLessThan(100e6)
})

test('the heaps of small jobs do not pile up where they are plain buffers', async () => {
  const most = await outputOf(
    `
const graph = await open(ring(1000), { threads: 1 })
let most = 0
for (let run = 0; run < 40; run++) {
  await graph.run('degree', { engine: ['psw', 'vpart'][run % 2] })
  if (run >= 10) most = Math.max(most, process.memoryUsage().arrayBuffers)
}
console.log(most)`,
    { GRAPHMILL_LOOPS: 'javascript' },
  )
  expect(most).toBeLessThan(60e6)
})

test('an abort ends a call that waits for its turn, and the calls behind it still wait for theirs', async () => {
  const events = await outputOf(`
const graph = await open(ring(9), { threads: 1 })
const [first, second] = [new AbortController(), new AbortController()]
const events = []
const note = (name, call) => call.then(() => 'done', ({ code }) => code).then((end) => events.push(name + ' ' + end))
const calls = [
  note('first', graph.run('pagerank', { iterations: 1e12, signal: first.signal })),
  note('second', graph.run('wcc', { signal: second.signal })),
  note('third', graph.run('wcc')),
]
await setTimeout(50)
second.abort()
await calls[1]
await setTimeout(50)
first.abort()
await Promise.all(calls)
console.log(JSON.stringify(events))`)
  expect(events).toEqual(['second cancelled', 'first cancelled', 'third done'])
})

test.skipIf(process.platform !== 'linux')(
  'refreshes leak no files, though no reader is closed',
  async () => {
    const cycles = process.env.GRAPHMILL_TEST_THOROUGH ? 400 : 40
    const [before, most, first, last] = await outputOf(`
import { renameSync } from 'node:fs'
const files = () => readdirSync('/proc/self/fd').length
await importGraph(ring(9), 'store', { threads: 1 })
await importGraph(ring(5), 'other', { threads: 1 })
const graph = await open('store', { threads: 1 })
const kept = await graph.reader()
let [before, most, reader] = [files(), 0]
for (let cycle = 0; cycle <= ${cycles}; cycle++) {
  for (const [from, to] of [['store', 'aside'], ['other', 'store'], ['aside', 'other']]) renameSync(from, to)
  await graph.refresh()
  reader = await graph.reader()
  most = Math.max(most, files())
}
console.log(JSON.stringify([before, most, kept.neighbours(4), reader.neighbours(4)]))`)
    // A store has five files, and a sweep is due after some fifteen versions.
    expect(most - before).toBeLessThan(100)
    expect([first, last]).toEqual([['5'], ['0']])
  },
)

// A small file that expands hugely is refused where it goes wrong, and not at its end. Each of these
// holds some 2 GB, as many streams one after another.

import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { importGraph, updateStore } from '@graphmill/graph-io'
import { MIB } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { tarOf, zipOf } from './archives.js'
import { folderWith, teams, withStore } from './support.js'

const SAMPLES = JSON.parse(readFileSync(new URL('packed.json', import.meta.url), 'utf8'))
const sample = (name) => Buffer.from(SAMPLES[name], 'base64')
const repeated = (bytes, count = 500) => Buffer.concat(Array(count).fill(bytes))
const filled = (text, mebibytes = 4) => Buffer.alloc(mebibytes * MIB, text)
const bomb = (start, text) => Buffer.concat([gzipSync(start), repeated(gzipSync(filled(text)))])
const thoroughTest = test.runIf(process.env.GRAPHMILL_TEST_THOROUGH)

const LINES = 200_000
const GOOD = Array.from({ length: LINES }, (_, i) => `${100_000 + i}\t${100_001 + i}\n`).join('')
const TOO_LONG = 'is longer than the limit of 4 MiB'

function tarBomb(name, start, text, before = {}) {
  const header = tarOf({ [name]: '' }).subarray(0, 512)
  header.write((2000 * MIB).toString(8).padStart(11, '0'), 124)
  header.fill(' ', 148, 156)
  const sum = header.reduce((total, byte) => total + byte)
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148)
  return bomb(Buffer.concat([tarOf(before).subarray(0, -1024), header, Buffer.from(start)]), text)
}

/** The error's message. It gives up once scratch space holds 60 MiB. */
async function refusalOf(files, work, threads = 1) {
  const [folder, scratch] = [folderWith(files), folderWith()]
  const controller = new AbortController()
  function onProgress() {
    const sizes = readdirSync(scratch, { recursive: true }).map(
      (name) => statSync(join(scratch, name), { throwIfNoEntry: false })?.size ?? 0,
    )
    if (sizes.reduce((sum, size) => sum + size, 0) > 60 * MIB) controller.abort()
  }
  const resources = { team: teams[threads - 1], scratch, onProgress, signal: controller.signal }
  const at = (name) => join(folder, name)
  const error = await work(at, resources).catch((thrown) => thrown)
  expect(readdirSync(scratch)).toEqual([])
  return String(error.message).replaceAll(`${folder}/`, '')
}

const importing = (name, optionsIn) => (at, resources) =>
  importGraph(at(name), at('store'), { ...resources, ...optionsIn?.(at) })
const refusalOfFile = (name, bytes, threads) =>
  refusalOf({ [name]: bytes }, importing(name), threads)

test.each(['bzip2', 'xz', 'zstd'])('one long line in %s, after a good start', async (name) => {
  const bytes = Buffer.concat([sample(name), repeated(sample(`${name} of 4 MiB of a`))])
  expect(await refusalOfFile('g.csv', bytes)).toMatch(RegExp(`^g.csv, line 4: .* ${TOO_LONG}`))
})

test.each([
  ['one word', '', 'a', `line 1: a value ${TOO_LONG}`],
  ['many words', '1 2\n', '1 ', `line 2: a row ${TOO_LONG}`],
  ['a long line after a good start', GOOD, '1\t', `line ${LINES + 1}: a row ${TOO_LONG}`],
  ['short lines after a good start', GOOD, 'a\n', `line ${LINES + 1}: the row "a" has 1 field`],
  ['zeros', '', '\0', 'line 1: a value is longer'],
])('%s in gzip', async (_, start, text, message) => {
  expect(await refusalOfFile('g.txt.gz', bomb(start, text), 2)).toContain(`g.txt.gz, ${message}`)
})

thoroughTest.each([
  ['blanks', 'g.txt', '', ' ', `line 1: a row ${TOO_LONG}`],
  ['a comment', 'g.txt', '# ', 'a ', `line 1: a row ${TOO_LONG}`],
  ['an open quote', 'g.csv', 'from,to\na,"', 'b', `line 2: a value ${TOO_LONG}`],
  ['Windows-1252', 'g.txt', Buffer.from(`caf\xe9\tb\n${GOOD}`, 'latin1'), '1\t', TOO_LONG],
  ['UTF-16', 'g.txt', Buffer.from('\ufeff1 2\n', 'utf16le'), 'a\0', `line 2: a value ${TOO_LONG}`],
  ['GraphML', 'g.graphml', '<graphml><graph><node id="', 'a', 'line 1: .*limit'],
  ['GML', 'g.gml', 'graph [ node [ id 1 ]\n', 'a', `line 2: a value ${TOO_LONG}`],
  [
    'JSON Lines',
    'g.jsonl',
    `${'{"source":1,"target":2}\n'.repeat(5000)}{"source":"`,
    'a',
    'line 5001: .*limit',
  ],
  ['METIS', 'g.graph', '3 2\n2\n', '7 ', 'line 3: .*"7"'],
])('%s', async (_, name, start, text, message) => {
  expect(await refusalOfFile(name, bomb(start, text))).toMatch(RegExp(message))
})

test('in archives', async () => {
  const tar = tarBomb('data/g.txt', '1 2\n', 'a\n', { README: 'Edges.' })
  expect(await refusalOfFile('g.tar.gz', tar)).toContain('g.tar.gz/data/g.txt, line ')
  expect(await refusalOfFile('g.zip', zipOf({ 'g.txt': filled('a', 64) }))).toContain(
    `g.zip/g.txt, line 1: a value ${TOO_LONG}`,
  )
})

test('in parts, large or small', async () => {
  const large = { 'g/part-0.txt': '1 2\n', 'g/part-1.txt.gz': bomb('3 4\n', '5 ') }
  expect(await refusalOf(large, importing('g'))).toContain(
    `part-1.txt.gz, line 2: a row ${TOO_LONG}`,
  )
  const part = gzipSync(filled('a', 6))
  const small = Array.from({ length: 300 }, (_, i) => [`g/part-${i}.txt.gz`, part])
  expect(await refusalOf(Object.fromEntries(small), importing('g'))).toContain(
    `part-0.txt.gz, line 1: a value ${TOO_LONG}`,
  )
})

test('in lists of vertices, and in an update', async () => {
  const files = { 'g.txt': '1 2\n', 'bad.gz': bomb('', 'a') }
  async function updating(at, resources) {
    await importGraph(at('g.txt'), at('store'), resources)
    await updateStore(at('store'), { ...resources, add: at('bad.gz') })
  }
  const listing = (name) => importing('g.txt', (at) => ({ [name]: at('bad.gz') }))
  for (const work of [listing('vertices'), listing('within'), updating])
    expect(await refusalOf(files, work)).toMatch(RegExp(`^bad.gz, line 1: .* ${TOO_LONG}`))
})

// All of these expand as hugely, or have lines as long, and are sound.
const edge = '<edge source="a" target="b"/>'
const many = (text) => text.repeat(Math.ceil((18 * MIB) / text.length))
const SOUND = {
  'a table': () => ['g.csv', `from,to\n${many(`"a\nb",${'c'.repeat(100)}\n`)}`],
  'an archive with a file that is not read': () => [
    'g.tar',
    tarOf({ 'scan.pdf': filled('a', 20), 'g.txt': '1 2\n' }),
  ],
  'a document in an archive': () => [
    'g.tar',
    tarOf({
      'g.gml': `graph [ node [ id 1 ]${many(`${' '.repeat(200)}edge [ source 1 target 1 ]\n`)}]`,
    }),
  ],
  'an adjacency list': () => ['g.adj', `1 ${many('2 ')}\n`],
  GraphML: () => ['g.graphml', `<graphml><graph>${many(edge)}</graph></graphml>`],
  JSON: () => ['g.json', `{"links":[${many('{"source":1,"target":2},').slice(0, -1)}]}`],
  'JSON Lines': () => ['g.jsonl', many('{"source":1,"target":2}\n')],
  'binary edges': () => ['g.bin', Buffer.alloc(20 * MIB)],
  'UTF-16': () => ['g.txt', Buffer.from(`\ufeff${many('𝄞 é\n')}`, 'utf16le')],
  'Matrix Market': () => [
    'g.mtx',
    `%%MatrixMarket matrix coordinate pattern general\n2 2 ${5 * MIB}\n${'1 2\n'.repeat(5 * MIB)}`,
  ],
  'a header far down': () => ['g.csv', `${many('title\n')}1,2\n`, { skipLines: 3 * MIB }],
}
test.each(Object.keys(SOUND).slice(0, process.env.GRAPHMILL_TEST_THOROUGH ? Infinity : 3))(
  '%s that is sound is not refused',
  async (kind) => {
    const [name, content, options] = SOUND[kind]()
    const path = join(folderWith({ [`${name}.gz`]: gzipSync(content) }), `${name}.gz`)
    expect(await withStore(path, { threads: 2, ...options }, ({ graph }) => graph.edges)).toBe(1)
  },
)

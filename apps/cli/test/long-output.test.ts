// Whatever is written or printed keeps the smallest cap that is accepted, however long it is.

import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { EXPORT_FORMATS, FORMATS, RESULT_FORMATS } from '@graphmill/graph-io/internal'
import { formatCount, MIB } from '@graphmill/runtime/internal'
import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { describe, expect, test } from 'vitest'
import { writeEdges } from './awkward-graphs.js'
import { workplace } from './support.js'

const isThorough = process.env.GRAPHMILL_TEST_THOROUGH
const [LEAVES, STEPS, LONG_IDS] = isThorough ? [3e6, 1e6, 1200] : [3e5, 4e5, 600]
const TEXTS = Array.from({ length: 12 }, (_, column) => `text${column}`)
const place = workplace()

/** Many words, as long as an id or an attribute may be. They sort as their numbers do. */
const longText = (number) =>
  `${String(number).padStart(5, '0')}${`-to${number.toString(36)}`.repeat(2e4)}`.slice(
    0,
    MAX_ID_BYTES,
  )
const hasTexts = (vertex) => vertex % 40 === 0

const GRAPHS = {
  star: [LEAVES, (index) => `0 ${index + 1}`],
  funnel: [LEAVES, (index) => `${index + 1} 0`],
  path: [STEPS, (index) => `${index} ${index + 1}`],
  'long-ids': [LONG_IDS - 1, (index) => `${longText(index)} ${longText(index + 1)}`],
  'long-texts': [399, (index) => `${index} ${index + 1}`, '--vertices texts.csv'],
}
const made = new Set()

/** Runs a line under what it says it needs, and resolves to what it printed. `reader` takes that first. */
async function atSmallestCap(line, reader) {
  const launcher = reader && ['bash', '-c', `set -o pipefail; "$@" | ${reader}`, 'bash']
  for (let cap = 1; ; ) {
    const words = [...(Array.isArray(line) ? line : line.split(' ')), '--memory', `${cap}M`]
    const { code, stdout, stderr, peakBytes } = await place.peakOf(words, { launcher })
    if (code === 0) {
      expect.soft(peakBytes / MIB, words.join(' ').slice(0, 200)).toBeLessThanOrEqual(cap)
      return stdout
    }
    const needed = Number(/needs ([\d.]+) MiB of memory/.exec(stderr)?.[1])
    expect(needed, stderr).toBeGreaterThan(cap)
    cap = needed
  }
}

/** Its import keeps the smallest cap too. */
async function storeOf(name) {
  if (made.has(name)) return name
  const [count, edgeAt, ...options] = GRAPHS[name]
  const row = (vertex) => [
    vertex,
    ...TEXTS.map((text) => (hasTexts(vertex) ? longText(vertex) : text)),
  ]
  if (options.length > 0)
    writeEdges(join(place.folder, 'texts.csv'), 401, (line) =>
      line ? row(line - 1) : ['id', ...TEXTS],
    )
  writeEdges(join(place.folder, 'edges.txt'), count, edgeAt)
  const line = [`import edges.txt ${name} --no-header`, ...options].join(' ')
  await (name.startsWith('long') ? atSmallestCap(line) : place.json(line))
  made.add(name)
  return name
}

async function written(line) {
  await atSmallestCap(line)
  for (const name of readdirSync(place.folder))
    if (name.startsWith('out')) rmSync(join(place.folder, name))
}

/** Where two long texts first differ, which is all that a failure should print. */
function expectSame(text, expected) {
  let at = 0
  if (text !== expected) while (text[at] === expected[at]) at++
  expect(text.slice(at, at + 80)).toBe(expected.slice(at, at + 80))
}

const upTo = (count, itemAt) => Array.from({ length: count }, (_, index) => itemAt(index))
const thoroughly = test.skipIf(!isThorough)
const casesOf = (formats, graphs) =>
  formats.flatMap((format) =>
    graphs.flatMap((graph) => ['out', 'out.gz'].map((file) => ({ format, graph, file }))),
  )
/** The usual run takes plain files of long ids. */
const isUsual = ({ graph, file }) => graph === 'long-ids' && file === 'out'
const FILE_GRAPHS = ['long-ids', 'long-texts', 'star']

describe.skipIf(process.platform !== 'linux')('at the smallest cap', () => {
  test.each(casesOf(RESULT_FORMATS, FILE_GRAPHS).filter((each) => isThorough || isUsual(each)))(
    'a result on $graph is written to $file as $format',
    async ({ format, graph, file }) => {
      const others = graph === 'long-texts' ? ` --with ${TEXTS}` : ''
      await written(
        `run wcc ${await storeOf(graph)} --output ${file} --output-format ${format}${others}`,
      )
    },
  )

  const refusesGzip = (name) => FORMATS.find((each) => each.name === name).writer.gzip === 'never'
  test.each(
    casesOf(EXPORT_FORMATS, FILE_GRAPHS)
      .filter(({ format, file }) => file === 'out' || !refusesGzip(format))
      .filter((each) => isThorough || (isUsual(each) && /^(parquet|csv|json)$/.test(each.format))),
  )('$graph is exported to $file as $format', async ({ format, graph, file }) => {
    const others = graph === 'long-texts' ? ' --with wcc,degree' : ''
    await written(`export ${await storeOf(graph)} ${file} --output-format ${format}${others}`)
  })

  thoroughly.each([
    ['long-ids', 'scc', '--groups out.parquet'],
    ['long-ids', 'wcc,scc,cdlp', '--output out.csv --threads 2'],
    ['long-ids', 'spanning-forest', '--edge-output out.csv.gz'],
    ['long-texts', 'scc', '--groups out.jsonl --label text0'],
    ['star', 'scc', '--groups out.csv.gz'],
    ['funnel', 'spanning-forest', '--edge-output out.tsv'],
  ])('on %s, %s takes %s', async (graph, algorithm, options) => {
    await written(`run ${algorithm} ${await storeOf(graph)} ${options}`)
  })

  test('rows that are longer than a chunk are written whole', async () => {
    await atSmallestCap(`run degree ${await storeOf('long-texts')} --with ${TEXTS} --output r.tsv`)
    const rows = upTo(400, (vertex) => [
      vertex,
      vertex % 399 === 0 ? 1 : 2,
      ...TEXTS.map((text) => (hasTexts(vertex) ? longText(vertex) : text)),
    ])
    const lines = [['id', 'value', ...TEXTS], ...rows].map((row) => `${row.join('\t')}\n`)
    expectSame(place.text('r.tsv'), lines.join(''))
  })

  test("a hub's edges each get their row", async () => {
    await atSmallestCap(`run bcc ${await storeOf('star')} --edge-output r.csv`)
    const rows = upTo(LEAVES, (index) => `0,${index + 1},${index}\n`)
    expectSame(place.text('r.csv'), `source,target,value\n${rows.join('')}`)
  })

  test('a list of every vertex waits for a slow reader', async () => {
    const line = `run bfs ${await storeOf('star')} --source 0 --top ${LEAVES}`
    const text = await atSmallestCap(line, '{ read -r line && sleep 1; echo "$line"; cat; }')
    const width = String(LEAVES - 1).length
    const rows = upTo(LEAVES, (id) => `${String(id).padEnd(width)}     ${Math.min(1, id)}\n`)
    const head = `reached  ${formatCount(LEAVES + 1)}\ndepth    1\n\n${'id'.padEnd(width)}  hops\n`
    expectSame(text, head + rows.join(''))
  })

  test('the lists of several algorithms are one object', async () => {
    const line = `run scc,wcc ${await storeOf('long-ids')} --top ${LONG_IDS} --json`
    const { runs } = JSON.parse(await atSmallestCap(line))
    const group = (id, size) => ({ id, value: id, size })
    const tops = [
      upTo(LONG_IDS, (rank) => group(longText(rank), 1)),
      [group(longText(0), LONG_IDS)],
    ]
    expectSame(JSON.stringify(runs.map(({ top }) => top)), JSON.stringify(tops))
  })

  const STEP_NAMES = upTo(STEPS + 1, String)
  const PATH_LINES = {
    'run bfs': `run bfs path --source 0 --target ${STEPS}`,
    path: `path path 0 ${STEPS}`,
  }
  test.each(Object.keys(PATH_LINES).slice(0, isThorough ? 2 : 1))(
    '%s prints a path that outgrows its memory',
    async (command) => {
      await storeOf('path')
      const text = await atSmallestCap(PATH_LINES[command])
      expectSame(/^path: (.*)$/m.exec(text)[1], STEP_NAMES.join(' → '))
      if (!isThorough) return
      const { path } = JSON.parse(await atSmallestCap(`${PATH_LINES[command]} --json`))
      expectSame(path.join(), STEP_NAMES.join())
    },
  )

  thoroughly.each(['', '--paths 2'])(
    'a path of long ids is found and printed %s',
    async (options) => {
      const more = options.split(' ').filter(Boolean)
      const ends = ['--source', longText(0), '--target', longText(LONG_IDS - 1)]
      const text = await atSmallestCap(['run', 'bfs', await storeOf('long-ids'), ...ends, ...more])
      expect(text.includes(` ${upTo(LONG_IDS, longText).join(' → ')}\n`)).toBe(true)
    },
  )

  thoroughly('one long label widens every row of a list', async () => {
    const line = `run degree ${await storeOf('long-texts')} --top 400 --label text0`
    const rows = (await atSmallestCap(line)).split('\n').filter((row) => /^\d+ /.test(row))
    expect(rows.map(({ length }) => length > MAX_ID_BYTES)).toEqual(upTo(400, () => true))
  })

  thoroughly('neighbours lists all of a hub', async () => {
    const text = await atSmallestCap(`neighbours ${await storeOf('star')} 0`)
    expectSame(text, upTo(LEAVES, (index) => `${index + 1}\n`).join(''))
  })

  thoroughly.each(['info', 'check'])('%s takes long ids', async (command) => {
    await written(`${command} ${await storeOf('long-ids')}`)
  })
})

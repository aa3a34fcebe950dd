// The experiments on tiny graphs: that they run and count rightly, not how fast.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { example, workplace } from './support.js'

const thoroughTest = test.runIf(process.env.GRAPHMILL_TEST_THOROUGH)

const ONCE = '--turns 1 --threads 1'
const TINY = `--scale 6 ${ONCE}`

/** A place with shell scripts that stand in for a peer's programs. */
function withPeer(scripts, files) {
  const place = workplace(files)
  for (const [name, script] of Object.entries(scripts)) {
    mkdirSync(dirname(join(place.folder, name)), { recursive: true })
    writeFileSync(join(place.folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
  }
  return place
}

test("kernels are set beside the median of a peer's trials, on the same graph", async () => {
  const trials = 'for s in 9.0 1.0 2.5; do echo "Trial Time:   $s"; done'
  const place = withPeer(
    {
      bfs: `cp "$2" "$(dirname "$0")/given.sg"; ${trials}`,
      pr_spmv: trials,
      cc: trials,
      tc: trials,
    },
    { 'g.txt': '0 1\n1 2\n' },
  )
  const report = await place.json(`bench kernels --graph g.txt --undirected --gap . ${ONCE}`)
  const [{ rows }] = report.tables
  expect(report.peers).toEqual({ GAP: true, Ligra: false })
  expect(rows.map((row) => row.kernel)).toEqual(['bfs', 'pagerank', 'wcc', 'triangles'])
  for (const row of rows) expect(row['peer / ours'].median).toBe(2.5 / row['ours, s'].median)
  const serialised = Buffer.concat([
    Buffer.of(0),
    Buffer.from(BigInt64Array.of(4n, 3n, 0n, 1n, 3n, 4n).buffer),
    Buffer.from(Int32Array.of(1, 0, 2, 1).buffer),
  ])
  expect(readFileSync(join(place.folder, 'given.sg'))).toEqual(serialised)
})

test.each([
  ['kernels --gap nowhere', 1, /There is no nowhere\/pr_spmv/],
  ['kernels --ligra .', 1, /is serial/],
  ['fastest', 2, /no experiment "fastest"/],
  ['import --graph BellmanFord', 2, /makes its own graphs/],
])('bench %s is refused', async (words, code, message) => {
  const outcome = await withPeer({ BellmanFord: '' }).run(`bench ${words} ${ONCE}`)
  expect(outcome).toMatchObject({ code, stderr: expect.stringMatching(message) })
})

thoroughTest('imports are measured on the inputs that they name', async () => {
  const [{ rows }] = (await workplace().json(`bench import --scale 8 ${ONCE}`)).tables
  expect(rows.find((row) => row.input === 'grid').vertices).toBe(2 ** 11)
  expect(rows.find((row) => row.input === 'text ids').vertices).toBe(1230)
  expect(rows.find((row) => row.input.includes('Parquet')).edges).toBe(rows[0].edges)
})

thoroughTest('parts are measured on the edges that they name', async () => {
  const [{ rows }] = (await workplace().json(`bench parts --scale 8 ${ONCE}`)).tables
  const [light, largest, near] = rows.map(({ edges }) => edges)
  expect(light / largest).toBeCloseTo(0.3, 0)
  expect(near).toBeLessThan(largest)
})

thoroughTest('graphology is found in a project, and GAP is reported absent', async () => {
  const project = fileURLToPath(new URL('..', import.meta.url))
  const { peers, tables } = await workplace().json([
    ...`bench text ${TINY} --graphology`.split(' '),
    project,
  ])
  expect(peers).toEqual({ GAP: false, graphology: true })
  const row = tables[0].rows.find(({ peer }) => peer === 'graphology')
  expect(row['peer / ours'].median).toBe(row['peer, s'].median / row['ours, s'].median)
})

test.each([
  ['# a comment\n0 1\r\n1\t2\n1 2', '0 1\n1\t2\n1 2'],
  ['from,to\nb,a\nc,b\n', '\n1 0\n2 1\n'],
])('the whole command is set beside GAP, which gets %j as plain text', async (text, plain) => {
  const place = withPeer({ pr_spmv: 'cp "$2" "$(dirname "$0")/given.el"' }, { 'g.txt': text })
  const [{ rows }] = (await place.json(`bench text --graph g.txt --gap . ${ONCE}`)).tables
  expect(rows).toHaveLength(1)
  expect(rows[0]['peer / ours'].median).toBe(rows[0]['peer, s'].median / rows[0]['ours, s'].median)
  expect(place.text('given.el')).toBe(plain)
})

thoroughTest("the users' modules and the codecs give the verified answers", async () => {
  const { code, stdout } = await workplace().run(`bench programs codecs ${TINY}`)
  expect({ code, stdout }).toEqual({
    code: 0,
    stdout: expect.stringMatching(/\nligra-pagerank.mjs +\d.*\nnibble +\d/s),
  })
})

test('portable programs give the verified answers, in memory and from disk', async () => {
  const { tables } = await workplace().json(`bench portable ${TINY}`)
  const [[hits], fromDisk] = tables.map(({ rows }) => rows)
  expect(hits['module / kernel'].median).toBe(hits['module, s'].median / hits['kernel, s'].median)
  expect(fromDisk.map(({ algorithm }) => algorithm)).toEqual(['kcore', 'scc'])
})

thoroughTest('vpart is set beside GridGraph, less its count of degrees', async () => {
  const place = withPeer({
    'bin/preprocess': 'mkdir grid',
    'bin/pagerank':
      'echo "degree calculation used 1.00 seconds"; echo "10 iterations of pagerank took 4.00 seconds"',
    'bin/bfs': 'echo "discovered 5 vertices from 1 in 3.00 seconds."',
    'bin/wcc': 'echo "2 components found in 3.00 seconds"',
  })
  const [{ rows }] = (await place.json(`bench vpart --gridgraph . ${TINY}`)).tables
  expect(rows).toHaveLength(6)
  for (const row of rows) expect(row['GridGraph / vpart'].median).toBe(3 / row['vpart, s'].median)
})

thoroughTest(
  'sort-reduce is measured over the edge factors, with its share of sorting',
  async () => {
    const [, { rows }] = (await workplace().json(`bench sort-reduce ${TINY}`)).tables
    expect(rows.map((row) => row['edge factor'])).toEqual([8, 16, 24, 32])
    for (const row of rows) expect(row['sorting, %'].median).toBeLessThan(100)
  },
)

thoroughTest('deep graphs are measured on each engine', async () => {
  const [{ rows }] = (await workplace().json(`bench deep ${TINY}`)).tables
  const onGrid = rows.filter(({ graph }) => graph === 'grid')
  expect(onGrid.map(({ engine }) => engine)).toEqual(['vpart', 'psw', 'bishard', 'graphslice'])
})

test("a peer's paths are checked against the reader's", async () => {
  const timings = (answers) => JSON.stringify({ hops: { seconds: 2, firstSeconds: 3, answers } })
  const place = withPeer(
    { right: `echo '${timings([1, 1])}'`, wrong: `echo '${timings([1, 2])}'` },
    { 'g.txt': '0 1\n1 0\n' },
  )
  const words = (peer) => [
    ...`bench questions --graph g.txt ${ONCE} --python`.split(' '),
    join(place.folder, peer),
  ]
  const [{ rows }, command] = (await place.json(words('right'))).tables
  expect(rows[1]['NetworKit / ours'].median).toBe(2e6 / rows[1]['ours, µs'].median)
  expect(command.rows[0].edges).toBe(2)
  expect((await place.run(words('wrong'))).stderr).toMatch(
    /NetworKit answers 2 to question 2 of path/,
  )
})

test('an update is set beside the import', async () => {
  const [{ rows }, , hub] = (await workplace().json(`bench update ${TINY}`)).tables
  const [imported, updated] = rows.map((row) => row['whole process, s'])
  expect(rows[1]['import / this']).toBe(imported / updated)
  expect(hub.rows.map((row) => row.update.split(' ')[0])).toEqual([
    'adding',
    'removing',
    'removing',
  ])
})

thoroughTest("a peer's time counts only if its answer is ours", async () => {
  // Whatever it is asked, this Python says that both vertices have the value 1.
  const place = withPeer(
    { python: `[ "$2" != 'import networkit' ] && echo '{"seconds": 2, "values": [1, 1]}'` },
    { 'g.txt': '0 1\n' },
  )
  const python = join(place.folder, 'python')
  const line = `bench algorithms --graph g.txt --undirected --python ${python} ${ONCE}`
  const { peers, tables } = await place.json(line)
  expect(peers).toEqual({ igraph: true, NetworKit: false })
  const [closeness, hits] = ['closeness', 'hits'].map((name) =>
    tables[0].rows.find(({ algorithm }) => algorithm === name),
  )
  expect(closeness['peer / ours'].median).toBe(2 / closeness['ours, s'].median)
  expect(hits['igraph, s']).toBe('another answer')
  expect(hits['peer / ours']).toBeUndefined()
})

test("the BiShard experiment's program is the example", () => {
  const copy = new URL('../../../packages/bench/programs/async-pagerank.mjs', import.meta.url)
  expect(readFileSync(copy, 'utf8')).toBe(readFileSync(example('async-pagerank.mjs'), 'utf8'))
})

thoroughTest("both engines' update functions give the answers of a serial sweep", async () => {
  const [{ rows }] = (await workplace().json(`bench bishard --scale 10 ${ONCE}`)).tables
  for (const row of rows) expect(row["bishard's reads"]).toBeLessThanOrEqual(10 * 2 * row.intervals)
  expect(rows[0]['critical, %']).toBeGreaterThan(rows[2]['critical, %'])
})

thoroughTest("graphslice's response times come with their traffic, or with a reason", async () => {
  const { tables } = await workplace().json(`bench graphslice --scale 12 ${ONCE}`)
  const [onThreads, overLinks] = tables.filter(({ title }) => title.startsWith('Response time'))
  expect(onThreads.rows.map((row) => row.algorithm).join()).toBe('sssp,pagerank,sssp,pagerank')
  for (const row of onThreads.rows)
    expect(row['separators, MiB']).toBeLessThan(row['vertex-centric, MiB'])
  expect(overLinks.note).toMatch(/--mpirun/)
})

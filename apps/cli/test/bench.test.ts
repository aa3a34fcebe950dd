// The experiments on tiny graphs: that they run and count rightly, not how fast.

import { chmodSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { workplace } from './support.js'

const TINY = '--scale 8 --turns 1 --threads 2'

test("kernels are set beside the median of a peer's trials", async () => {
  const programs = ['converter', 'bfs', 'pr_spmv', 'cc', 'sssp', 'tc']
  const script = '#!/bin/sh\nfor s in 9.0 1.0 2.5; do echo "Trial Time:   $s"; done\n'
  const place = workplace(Object.fromEntries(programs.map((name) => [name, script])))
  for (const name of programs) chmodSync(join(place.folder, name), 0o755)
  const [{ rows }] = (await place.json(`bench kernels --gap . ${TINY}`)).tables
  expect(rows.map((row) => row.kernel)).toEqual(['bfs', 'pagerank', 'wcc', 'sssp', 'triangles'])
  for (const row of rows) expect(row['GAP / ours']).toBe(2.5 / row['ours, s'])
})

test('a missing peer program is an error that names it', async () => {
  const { code, stderr } = await workplace().run(`bench kernels --gap nowhere ${TINY}`)
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(/Cannot run .*nowhere\/converter/),
  })
})

test('imports are measured on the inputs that they name', async () => {
  const [{ rows }] = (await workplace().json(`bench import ${TINY}`)).tables
  expect(rows.find((row) => row.input === 'grid').vertices).toBe(2 ** 11)
  expect(rows.find((row) => row.input === 'text ids').vertices).toBe(1230)
  expect(rows.find((row) => row.input.includes('Parquet')).edges).toBe(rows[0].edges)
})

test("the users' modules pass the verifiers of the built-ins", async () => {
  const { code, stdout } = await workplace().run(`bench programs ${TINY}`)
  expect({ code, stdout }).toEqual({
    code: 0,
    stdout: expect.stringMatching(/\nligra-pagerank.mjs +\d/),
  })
})

test('the disk engines are measured, and agree with ligra', async () => {
  const [{ rows }, peer] = (await workplace().json(`bench disk ${TINY}`)).tables
  expect(rows.map((row) => row.engine)).toEqual(Array(3).fill(['psw', 'bishard']).flat())
  expect(peer.title).toMatch(/GraphChi is absent/)
})

test('vpart is set beside GridGraph, and agrees with ligra in every setting', async () => {
  const place = workplace()
  const scripts = {
    preprocess: 'mkdir grid',
    pagerank:
      'echo "degree calculation used 1.00 seconds"; echo "10 iterations of pagerank took 4.00 seconds"',
    bfs: 'echo "discovered 5 vertices from 1 in 3.00 seconds."',
    wcc: 'echo "2 components found in 3.00 seconds"',
  }
  mkdirSync(join(place.folder, 'bin'))
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(place.folder, 'bin', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
  const [peer, settings, wide] = (await place.json(`bench vpart --gridgraph . ${TINY}`)).tables
  for (const row of peer.rows) expect(row['GridGraph / vpart']).toBe(3 / row['vpart, s'])
  expect(settings.rows.filter((row) => row.setting.includes('sort-reduce'))).toHaveLength(3)
  expect(wide.rows[0].engine).toBe('vpart')
})

test("graphslice's messages are counted beside the baseline's", async () => {
  const [traffic, , balance, time] = (await workplace().json(`bench graphslice ${TINY}`)).tables
  for (const row of traffic.rows) expect(row.separators).toBeLessThanOrEqual(row.baseline)
  expect(balance.rows[0]['fullest / mean']).toBeLessThan(balance.rows[1]['fullest / mean'])
  expect(time.title).toMatch(/pass --mpirun/)
})

test('an update is set beside the import', async () => {
  const [{ rows }] = (await workplace().json(`bench update ${TINY}`)).tables
  expect(rows[1]['import / this']).toBe(rows[0]['whole process, s'] / rows[1]['whole process, s'])
})

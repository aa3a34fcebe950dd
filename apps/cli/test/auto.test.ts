import { expect, test } from 'vitest'
import { workplace } from './support.js'

/** Room for the disk engines on one thread, and not for these graphs in memory. */
const TIGHT = '--threads 1 --memory 124M'

async function withStore(recipe) {
  const place = workplace()
  await place.json(`generate ${recipe}`)
  await place.json('import g.txt store')
  return place
}

test('a graph that fits runs in memory, and one line says so', async () => {
  const { stderr } = await workplace({ g: 'a b\n' }).run('run pagerank g --memory 1G')
  expect(stderr.match(/^Chose .*/gm)).toEqual([
    expect.stringMatching(/^Chose ligra, the fastest engine that fits \(\d+ MiB of 1 GiB\)\.$/),
  ])
})

test('a file that does not fit is imported and run from disk, as info foretells', async () => {
  const place = await withStore('uniform g.txt --scale 20 --edge-factor 3')
  const { memoryBytes, auto } = await place.json(`info store ${TIGHT}`)
  expect(auto).toMatchObject({
    pagerank: 'vpart',
    bfs: 'vpart',
    wcc: 'vpart',
    cdlp: 'vpart',
    kcore: 'vpart',
    scc: 'vpart',
  })
  const { stdout, stderr } = await place.run(`run pagerank g.txt --iterations 2 ${TIGHT} --json`)
  expect(stderr).toMatch(/^Chose vpart, .* of 124 MiB\); ligra would need \d+ MiB\.$/m)
  expect(stderr).toMatch(/I\/O took .*, computing .*, mirror updates .*\n.*replication factor \d/)
  expect(JSON.parse(stdout)).toMatchObject({
    engine: 'vpart',
    estimatedBytes: memoryBytes.vpart.pagerank,
  })

  const { code, stderr: refusal } = await place.run('run pagerank store --threads 1 --memory 90M')
  const [, needed] = /needs .* --memory (\d+M) or more/.exec(refusal)
  expect(code).toBe(1)
  await place.json(`run pagerank store --iterations 1 --threads 1 --memory ${needed}`)
})

test('a search on a deep graph that does not fit reads its lists on demand, within the cap', async () => {
  const place = await withStore('grid g.txt --scale 20')
  const run = await place.measured('run bfs store --source 0 --threads 1 --memory 106M')
  expect(run).toMatchObject({ strategy: 'on-demand', summary: { reached: 2 ** 20, depth: 2046 } })
  expect(run.peakBytes).toBeLessThan(106 * 2 ** 20)
})

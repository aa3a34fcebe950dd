// The built command on real graphs, against answers computed with igraph.

import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { beforeAll, describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA

/** The best modularity of ten runs of igraph 0.10's Louvain, and of three on actors. */
const LOUVAIN = {
  'email-Enron.txt.gz': 0.615,
  'facebook_combined.txt.gz': 0.835,
  'actors.txt': 0.6985,
}

describe.skipIf(!data)('real graphs', () => {
  const place = workplace()
  beforeAll(() => {
    if (process.env.GRAPHMILL_TEST_THOROUGH)
      execFileSync(process.execPath, [join(data, 'expand.mjs'), place.folder])
  })

  test.each([
    'email-Enron.txt.gz',
    'rome99.gr',
    'soc-sign-bitcoinotc.csv.gz',
    ...(process.env.GRAPHMILL_TEST_THOROUGH
      ? [
          'openflights/routes.dat',
          'wiki-Vote.txt',
          'facebook_combined.txt.gz',
          'cnr-2000.txt',
          'actors.txt',
        ]
      : []),
  ])('%s', async (file) => {
    const [header, ...rows] = readFileSync(join(data, 'expected.tsv'), 'utf8')
      .split('\n')
      .map((line) => line.split('\t'))
    const row = rows.find(([name]) => name === file)
    const cell = (name) => row[header.indexOf(name)]
    const count = (name) => Number(cell(name))
    const shipped = join(data, 'real', file)
    const options = cell('options').split(' ').filter(Boolean)

    const imported = await place.json([
      'import',
      existsSync(shipped) ? shipped : file,
      'store',
      '--force',
      ...options,
    ])
    expect(imported).toMatchObject({ vertices: count('vertices'), edges: count('edges') })
    const summaryOf = async (command) => (await place.json(`run ${command}`)).summary
    expect(await summaryOf('wcc store')).toEqual({
      components: count('wcc'),
      largest: count('largest_wcc'),
    })
    expect(await summaryOf('scc store')).toEqual({
      components: count('scc'),
      largest: count('largest_scc'),
    })
    expect(await summaryOf('kcore store')).toEqual({ maxCore: count('max_core') })
    if (file in LOUVAIN)
      expect((await summaryOf('leiden store')).modularity).toBeGreaterThan(0.99 * LOUVAIN[file])
    expect(await summaryOf('triangles store')).toEqual({ triangles: count('triangles') })
    expect(await summaryOf(`bfs store --source ${cell('bfs_source')}`)).toEqual({
      reached: count('bfs_reached'),
      depth: count('bfs_depth'),
    })
    const path = existsSync(shipped) ? shipped : file
    const ranks = await place.json(['run', 'pagerank', path, '--tolerance', '1e-9', ...options])
    const [top] = ranks.top
    expect(ranks.loops).toBe('webassembly')
    expect(cell('top_pagerank_id').split(',')).toContain(top.id)
    expect(Math.abs(top.value / count('top_pagerank') - 1)).toBeLessThan(1e-6)
  })

  test("Enron's eccentricities are within 1% of igraph's exact ones, which add up to 299,150", async () => {
    const file = join(data, 'real', 'email-Enron.txt.gz')
    await place.json(['run', 'eccentricity', file, '--undirected', '--verify', '--output', 'r.tsv'])
    const sum = Object.values(place.values('r.tsv')).reduce(
      (total, value) => total + Number(value),
      0,
    )
    expect(sum).toBeLessThanOrEqual(299_150)
    expect(sum).toBeGreaterThan(0.99 * 299_150)
  })

  test('the cluster of a hub of Bitcoin OTC is its own side of the cut', async () => {
    const file = join(data, 'real', 'soc-sign-bitcoinotc.csv.gz')
    const options = '--source 35 --where weight>0 --verify --output r.tsv'.split(' ')
    const { summary } = await place.json(['run', 'local-cluster', file, ...options])
    const member = place.values('r.tsv')
    const rows = String(gunzipSync(readFileSync(file)))
      .split('\n')
      .map((line) => line.split(','))
    const pairs = new Set(
      rows.filter((row) => row[2] > 0).map((row) => row.slice(0, 2).sort().join()),
    )
    const inside = [...pairs].map(
      (pair) => pair.split(',').filter((id) => member[id] === '1').length,
    )
    const volume = inside.reduce((sum, ends) => sum + ends)
    expect(member[35]).toBe('1')
    expect(volume).toBeLessThanOrEqual(pairs.size)
    expect(summary.conductance).toBeCloseTo(inside.filter((ends) => ends === 1).length / volume, 12)
    expect(summary.conductance).toBeLessThan(0.5)
  })

  test('cf predicts held-out MovieLens ratings', async () => {
    const file = join(data, 'real', 'ml-latest-small', 'ratings.csv')
    const options = '--bipartite --columns userId,movieId,rating --verify'.split(' ')
    expect((await place.json(['run', 'cf', file, ...options])).summary.holdoutRmse).toBeLessThan(
      0.9,
    )
  })
})

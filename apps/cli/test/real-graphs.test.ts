// The built command on real graphs, against answers computed with igraph.

import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA

describe.skipIf(!data)('real graphs', () => {
  const place = workplace()
  beforeAll(() => {
    execFileSync(process.execPath, [join(data, 'expand.mjs'), place.folder])
  })

  test.each([
    'wiki-Vote.txt',
    'email-Enron.txt.gz',
    'facebook_combined.txt.gz',
    'rome99.gr',
    'openflights/routes.dat',
    'soc-sign-bitcoinotc.csv.gz',
    'cnr-2000.txt',
    'actors.txt',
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
    expect(await summaryOf('triangles store')).toEqual({ triangles: count('triangles') })
    expect(await summaryOf(`bfs store --source ${cell('bfs_source')}`)).toEqual({
      reached: count('bfs_reached'),
      depth: count('bfs_depth'),
    })
    const [top] = (await place.json('run pagerank store --tolerance 1e-9')).top
    expect(cell('top_pagerank_id').split(',')).toContain(top.id)
    expect(Math.abs(top.value / count('top_pagerank') - 1)).toBeLessThan(1e-6)
  })
})

// Other tools' test files and real graphs, as shipped, against the counts that their sources give.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { withStore } from './support.js'

const data = process.env.GRAPHMILL_TEST_DATA

/** What the file does not say of itself. */
const OPTIONS = {
  'real/openflights/routes.dat': { columns: [3, 5] },
  'real/ml-latest-small/ratings.csv': { bipartite: true, columns: ['userId', 'movieId', 'rating'] },
  'formats/networkit/comments.edgelist': { directed: false },
  'formats/gapbs/4w.graph': { directed: true },
}

/** From `expected.tsv`: the source counts a pair again for each film. */
const DISTINCT_CO_STARS = 15_038_083

/** Turns our counts into those of a source, whose rules differ. */
function countedLike(name, { graph, repeats }) {
  const { vertices, edges, selfLoops, directed, ids } = graph
  if (name.includes('lagraph')) {
    const [rows, columns = rows] = ids.sides.map((side) => side.count)
    return [[rows, columns], directed ? edges : 2 * edges - selfLoops]
  }
  // GAP drops self-loops, and counts every id up to the largest: one of them has no edge.
  if (name.includes('gapbs'))
    return [[vertices + (/\.w?el$/.test(name) ? 1 : 0)], edges - selfLoops]
  const countsLines = name.startsWith('real') && !name.includes('actor')
  return [ids.sides.map((side) => side.count), countsLines ? edges + repeats : edges]
}

test.skipIf(!data)('every public file imports with the counts of its source', async () => {
  const [header, ...rows] = readFileSync(join(data, 'SOURCES.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
  const names = ['formats', 'real'].flatMap((folder) =>
    readdirSync(join(data, folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !/LICENSE|README/.test(entry.name))
      .map((entry) => join(entry.parentPath, entry.name).slice(data.length + 1)),
  )
  expect(names.length).toBeGreaterThan(40)
  for (const name of names) {
    const row = rows.find(([file]) => file === name)
    const numbers = (column) =>
      row[header.indexOf(column)].replace(/\(.*/, '').match(/\d+/g).map(Number)
    const report = await withStore(
      join(data, name),
      { threads: 2, ...OPTIONS[name] },
      (_, each) => each,
    )
    const edges = name.includes('actor') ? DISTINCT_CO_STARS : numbers('edges')[0]
    expect.soft(countedLike(name, report), name).toEqual([numbers('vertices'), edges])
  }
})

const everyday = data ? readFileSync(join(data, 'everyday/EXPECTED.tsv'), 'utf8') : '\nnone'

test.skipIf(!data).each(
  everyday
    .trim()
    .split('\n')
    .slice(data ? 1 : 0)
    .map((line) => line.split('\t')),
)('%s has the counts of its own tool', async (file, vertices, edges, directed, args) => {
  const inFolder = (name) => name && join(data, 'everyday', name)
  const options = {
    threads: 2,
    columns: /--columns (\S+)/.exec(args)?.[1].split(','),
    vertices: inFolder(/--vertices (\S+)/.exec(args)?.[1]),
  }
  expect(await withStore(inFolder(file), options, ({ graph }) => graph)).toMatchObject({
    vertices: Number(vertices),
    edges: Number(edges),
    directed: directed === 'true',
  })
})

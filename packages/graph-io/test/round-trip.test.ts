import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { exportGraph } from '@graphmill/graph-io'
import { FORMATS } from '@graphmill/graph-io/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { contentsOf, folderWith, teams, withStore } from './support.js'

const WRITTEN = FORMATS.filter(({ writer }) => writer)

const AWKWARD = [
  ...'ab1 \t\n\r",;|#%:{\\é李😀',
  'source',
  'target',
  'id',
  '007',
  '1.5',
  '\u00a0',
  'NA',
  '2.0',
]
const idSets = fc.oneof(
  ...[
    fc.nat(12).map(String),
    fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n).map(String),
    fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 1, maxLength: 3 }),
  ].map((id) => fc.uniqueArray(id, { maxLength: 9 })),
)

function graphs({ weights }) {
  const weight =
    weights === '32 bits'
      ? fc.integer({ min: -999, max: 999 })
      : fc.double({ noNaN: true }).map((value) => value + 0)
  return fc.record({
    ids: idSets,
    pairs: fc.array(fc.tuple(fc.nat(), fc.nat(), weight), { maxLength: 14 }),
    weighted: weights === 'none' ? fc.constant(false) : fc.boolean(),
    directed: fc.boolean(),
    bipartite: fc.constantFrom(false, false, false, true),
    order: fc.constantFrom('input', 'degree', 'locality'),
    gzip: fc.boolean(),
  })
}

const inQuotes = (text) => `"${text.replaceAll('"', '""')}"`

/** The graph as a set of lines, whatever the order of the vertices or of an undirected edge's ends. */
function canonical({ ids, edges, directed }) {
  const spell = ([source, target, weight]) =>
    JSON.stringify([...(directed ? [source, target] : [source, target].sort()), `${weight}`])
  return { directed, ids: ids.toSorted(), edges: edges.map(spell).sort() }
}

/** The two files of a random graph, and the graph that they hold. */
function describeGraph({ ids, pairs, weighted, directed, bipartite }) {
  const right = (id) => (bipartite ? `right:${id}` : id)
  const edges = new Map()
  for (const [from, to, weight] of ids.length > 0 ? pairs : []) {
    const ends = [ids[from % ids.length], ids[to % ids.length]]
    const key = JSON.stringify(directed || bipartite ? ends : ends.toSorted())
    edges.set(key, [...ends, weighted ? weight : 1])
  }
  const rows = [...edges.values()].map(
    ([source, target, weight]) => `${inQuotes(source)},${inQuotes(target)},${weight}\n`,
  )
  const sides = bipartite ? ['left', 'right'] : ['left']
  const vertices = sides.flatMap((side) => ids.map((id) => `${inQuotes(id)},${side}\n`))
  return {
    files: { 'in.csv': `u,v,w\n${rows.join('')}`, 'ids.csv': `id,side\n${vertices.join('')}` },
    expected: {
      directed,
      ids: bipartite ? [...ids, ...ids.map(right)] : ids,
      edges: [...edges.values()].map(([source, target, weight]) => [source, right(target), weight]),
    },
  }
}

/** From the names in a numbered file back to the user's ids. */
function renamer(idFile, keepsSides) {
  if (!idFile) return (name) => name
  const rows = readFileSync(idFile, 'utf8').matchAll(
    /^(\d+)\t("(?:[^"]|"")*"|[^\t\n]*)(?:\t(\w+))?\n/gm,
  )
  const names = new Map()
  for (const [, number, field, side] of rows) {
    const id = field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field
    const prefix = side === 'right' ? 'right:' : ''
    names.set(`${keepsSides ? prefix : ''}${number}`, `${prefix}${id}`)
  }
  return (name) => names.get(name)
}

test.each(WRITTEN)('random graphs come back from $name as they were', async (definition) => {
  const { name: format, extensions, writer } = definition
  const property = fc.asyncProperty(graphs(writer), async (spec) => {
    const { weighted, directed, bipartite, order, gzip } = spec
    const { files, expected } = describeGraph(spec)
    // A spreadsheet would run these, so CSV alone changes them.
    fc.pre(format !== 'csv' || !spec.ids.some((id) => /^[\t\r]/.test(id)))
    fc.pre(!spec.ids.some((id) => writer.cannotHold?.test(id)))
    const folder = folderWith(files)
    const columns = weighted ? ['u', 'v', 'w'] : ['u', 'v']
    const exactly = { quotes: true, listSeparator: 'none', exactIds: true }
    const options = {
      ...exactly,
      columns,
      directed,
      bipartite,
      order,
      vertices: join(folder, 'ids.csv'),
    }
    const path = join(
      folder,
      `out.${extensions[0] ?? 'txt'}${gzip && format !== 'arrow' ? '.gz' : ''}`,
    )
    const report = await withStore(join(folder, 'in.csv'), options, (store) => {
      expect(canonical(contentsOf(store))).toEqual(canonical(expected))
      return exportGraph(store, path, { team: teams[0], format })
    })

    await withStore(report.files[0], report.readBack, (store) => {
      const { ids, edges, directed } = contentsOf(store)
      const rename = renamer(report.idFile, store.ids.bipartite)
      const renamed = edges.map(([source, target, weight]) => [
        rename(source),
        rename(target),
        weight,
      ])
      expect(canonical({ directed, ids: ids.map(rename), edges: renamed })).toEqual(
        canonical(expected),
      )
    })
  })
  await fc.assert(property, {
    seed: 3,
    numRuns: process.env.GRAPHMILL_TEST_THOROUGH ? 100 : 4,
  })
})

test('a weight that a format cannot hold is refused or noted', async () => {
  const folder = folderWith({ 'g.txt': '0 1 0.1\n' })
  await withStore(join(folder, 'g.txt'), {}, async (store) => {
    const notesOf = async (name) =>
      (await exportGraph(store, join(folder, name), { team: teams[0] })).notes.join()
    await expect(notesOf('out.config')).rejects.toThrow(/whole weights/)
    expect(await notesOf('out.bin')).toMatch(/rounded/)
    expect(await notesOf('out.adjlist')).toMatch(/no weights/)
  })
  await withStore(join(folderWith({ 'g.txt': '1 2 0\n' }), 'g.txt'), {}, async (store) => {
    const { notes } = await exportGraph(store, join(folder, 'out.graph'), { team: teams[0] })
    expect(notes.join()).toMatch(/METIS is meant for weights above zero/)
  })
})

test.each([
  ['out.el', '1 2 3\n1 3 4\n'],
  ['out.csv', 'source,target,weight,type\n1,2,3,Undirected\n1,3,4,Undirected\n'],
  ['out.mtx', '%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 3\n3 1 4\n'],
  ['out.graph', '3 2 001\n2 3 3 4\n1 3\n1 4\n'],
  ['out.gr', 'p sp 3 4\na 1 2 3\na 1 3 4\na 2 1 3\na 3 1 4\n'],
  ['out.konect', '% sym posweighted\n% 2 3 3\n1 2 3\n1 3 4\n'],
  ['out.ligra', 'WeightedAdjacencyGraph\n3\n4\n0\n2\n3\n1\n2\n0\n0\n3\n4\n3\n4\n'],
])('%s is spelled as its format describes', async (name, text) => {
  const folder = folderWith({ 'g.txt': '3 1 4\n1 2 3\n' })
  await withStore(join(folder, 'g.txt'), { directed: false, order: 'degree' }, (store) =>
    exportGraph(store, join(folder, name), { team: teams[1] }),
  )
  expect(readFileSync(join(folder, name), 'utf8')).toBe(text)
})

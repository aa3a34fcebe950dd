// What we write, NetworkX and igraph must read back as the same graph.

import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { exportGraph } from '@graphmill/graph-io'
import { expect, test } from 'vitest'
import { folderWith, teams, withStore } from './support.js'

const SCRIPT = fileURLToPath(new URL('./other-tools.py', import.meta.url))
const hasTools = (python) =>
  spawnSync(python, ['-c', 'import networkx, igraph, pygraphviz']).status === 0
const python = ['/usr/bin/python3', 'python3'].find(hasTools)

const DOCUMENTS = ['graphml', 'gexf', 'gml', 'net', 'dot', 'json']
const GRAPHS = [
  {
    extensions: DOCUMENTS,
    ids: ['a b', 'x<y', "o'k", 'node', 'alone', '007'],
    edges: [
      ['a b', 'x<y', 0.25],
      ['x<y', "o'k", 1e-7],
      ['node', '007', -3e21],
      ['007', '007', 2],
    ],
  },
  {
    extensions: DOCUMENTS,
    ids: ['-5', '3', '70', '9'],
    edges: [
      ['3', '-5', 1],
      ['70', '3', 1],
    ],
  },
  {
    extensions: ['txt'],
    ids: ['source', 'target', 'é'],
    edges: [
      ['source', 'target', 2],
      ['é', 'source', 0.5],
    ],
  },
]

const canonical = ({ directed, ids, edges }) => ({
  directed,
  ids: ids.toSorted(),
  edges: edges.map(([u, v, weight]) => [...(directed ? [u, v] : [u, v].sort()), weight]).sort(),
})

const withPython = test.skipIf(!python && process.env.GRAPHMILL_TEST_PYTHON !== 'required')

function readByTools(paths) {
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT, ...paths], { encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  const found = JSON.parse(stdout)
  expect(new Set(found.map(({ path }) => path)).size).toBe(paths.length)
  return found
}

withPython('NetworkX and igraph read our exports as the same graph', async () => {
  const expected = new Map()
  for (const { extensions, ids, edges } of GRAPHS) {
    const isWeighted = edges.some(([, , weight]) => weight !== 1)
    const folder = folderWith({
      'g.tsv': edges.map((edge) => `${edge.slice(0, isWeighted ? 3 : 2).join('\t')}\n`).join(''),
      'v.tsv': `id\n${ids.join('\n')}\n`,
    })
    for (const directed of [true, false]) {
      const options = { directed, header: false, vertices: join(folder, 'v.tsv') }
      await withStore(join(folder, 'g.tsv'), options, async (store) => {
        for (const extension of extensions) {
          const path = join(folder, `${directed}.${extension}`)
          await exportGraph(store, path, { team: teams[0] })
          expected.set(path, canonical({ directed, ids, edges }))
        }
      })
    }
  }
  for (const { path, tool, graph } of readByTools([...expected.keys()]))
    expect.soft(canonical(graph), `${tool} on ${path}`).toEqual(expected.get(path))
})

const VALUES = {
  a: {
    town: 'x < "y", z',
    zip: '12',
    count: 2 ** 40,
    page_rank: 1e-7,
    ok: true,
    day: '2024-03-01',
  },
  b: { zip: '3', count: -3, page_rank: 0.5, ok: false },
}
/** GML has no booleans, and all of DOT's values are strings. */
const AS_TEXT = { gml: ['boolean'], dot: ['boolean', 'number'] }

withPython('NetworkX and igraph read the attributes of our exports', async () => {
  const nodes = Object.entries(VALUES).map(([id, values]) => ({ id, ...values }))
  const links = [{ source: 'a', target: 'b' }]
  const folder = folderWith({ 'in.json': JSON.stringify({ nodes, links }) })
  const paths = ['graphml', 'gexf', 'gml', 'dot', 'json', 'cyjs'].map((each) =>
    join(folder, `g.${each}`),
  )
  await withStore(join(folder, 'in.json'), {}, async (store) => {
    for (const path of paths) await exportGraph(store, path, { team: teams[0] })
  })
  for (const { path, tool, graph } of readByTools(paths)) {
    const asText = AS_TEXT[path.split('.').at(-1)] ?? []
    const spelled = JSON.stringify(VALUES, (_, value) =>
      asText.includes(typeof value) ? `${value}` : value,
    )
    expect.soft(graph.values, `${tool} on ${path}`).toMatchObject(JSON.parse(spelled))
    expect.soft(graph.values.b.town || undefined, `${tool} on ${path}`).toBeUndefined()
  }
})

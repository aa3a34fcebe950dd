import { InputError } from '@graphmill/runtime'
import { expect, test } from 'vitest'
import { read } from './support.js'

const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('')
const spell = (value) => (typeof value === 'string' ? value : JSON.stringify(value))
const link = (source, target, rest = {}) => ({ source, target, ...rest })
const nodes = (...ids) => ids.map((id) => ({ id }))
const named = (...names) => names.map((name) => ({ name }))
const apocNode = (id) => ({ type: 'node', id, labels: ['User'], properties: { name: 'x' } })
const apocEdge = (from, to, weight) => ({
  type: 'relationship',
  id: '0',
  label: 'KNOWS',
  properties: { weight },
  start: { id: from },
  end: { id: to },
})
/** More than a sample. */
const MANY = lines(link('a', 'b')).repeat(600)

test.each([
  [
    'edges first, and the direction last',
    { edges: [link('b', 'a')], nodes: nodes('a', 'b', 'c'), directed: false },
    'a-b c',
  ],
  [
    'integers beyond 2^53',
    '{"nodes":[{"id":9007199254740993},{"id":9007199254740992}],"links":[{"source":9007199254740993,"target":9007199254740992}]}',
    '9007199254740993>9007199254740992',
  ],
  [
    'tuples as ids',
    '{"nodes":[{"id":[0, "\\u00e9"]},{"id":[0,1]}],"links":[{"source":[ 0,"é" ],"target":[0, 1]}]}',
    '[0,"é"]>[0,1]',
  ],
  [
    "Python's numbers",
    '{"graph":{"x":NaN},"nodes":[{"id":1},{"id":2}],"links":[{"source":1.0,"target":2,"weight":-Infinity}]}',
    '1>2:-Infinity',
  ],
  [
    'escapes',
    '{"edges":[{"\\u0073ource":"\\ud83d\\ude00","target":"a\\/\\"","note":"\\u0000"}]}',
    '😀>a/"',
  ],
  [
    'adjacency',
    {
      directed: false,
      nodes: nodes('a', 'b', 'c'),
      adjacency: [[{ id: 'b', weight: 2 }], [{ id: 'a', weight: 2 }], []],
    },
    'a-b:2 c',
  ],
  ['positions of nodes with ids', { nodes: nodes('x', 'y', 'z'), links: [link(2, 0)] }, 'z>x y'],
  ['ids that could be positions', { nodes: nodes(1, 0, 2), links: [link(0, 2)] }, '0>2 1'],
  [
    'positions that cannot be ids',
    { nodes: nodes(1, 2, 3), links: [link(0, 2)] },
    '1>3 2',
    /taken as positions/,
  ],
  [
    'positions of nodes that share a name',
    { nodes: named('x', 'x'), links: [link(0, 1)] },
    '0>1',
    /numbers are the ids/,
  ],
  [
    'ends that are names',
    {
      nodes: [
        { id: 7, name: 'a' },
        { id: 8, name: 'b' },
      ],
      links: [link('a', 'b')],
    },
    'a>b',
  ],
  [
    'ends that are nodes',
    {
      nodes: named('a', 'b'),
      links: [link({ name: 'b', index: 1, weight: 9 }, { name: 'a', index: 0 })],
    },
    'b>a',
  ],
  [
    "graphology's mixed graph",
    {
      options: { type: 'mixed' },
      nodes: [],
      edges: [
        link('a', 'b', { undirected: true }),
        link('b', 'c', { attributes: { source: 'x' } }),
      ],
    },
    'a>b b>a b>c',
    /mixes/,
  ],
  [
    "Cytoscape's one list",
    [
      { data: link('a', 'b', { id: 'e', weight: 2 }) },
      ...nodes('a', 'b', 'c').map((data) => ({ group: 'nodes', data })),
    ],
    'a>b:2 c',
  ],
  [
    "NetworkX's form for Cytoscape",
    {
      elements: {
        nodes: [{ data: { id: '1', value: 1 } }, { data: { id: '0', value: 0 } }],
        edges: [{ data: link(1, 0) }],
      },
      directed: false,
    },
    '0-1',
  ],
  [
    "vis.js's names and options",
    {
      options: { edges: { arrows: 'to' } },
      nodes: nodes(1, 2),
      edges: [{ from: 2, to: 1, value: 3 }],
    },
    '2>1:3',
  ],
  [
    'the JSON Graph Format',
    {
      graph: {
        directed: false,
        nodes: { a: {}, b: {}, c: { label: 'x' } },
        edges: [link('b', 'a', { metadata: { weight: 2 } })],
      },
    },
    'a-b:2 c',
  ],
  [
    'several graphs',
    { graphs: [{ edges: [link('a', 'b')] }, { edges: [link('c', 'd')] }] },
    'a>b',
    /2 graphs/,
  ],
  [
    'hyperedges',
    { graph: { nodes: { a: {} }, hyperedges: [{ nodes: ['a'] }] } },
    'a',
    /1 hyperedge/,
  ],
  [
    'bare nodes and pairs',
    {
      nodes: ['a', 'b', 'c'],
      edges: [
        ['a', 'b', 2],
        ['b', 'a', { weight: 3 }],
      ],
    },
    'a>b:2 b>a:3 c',
  ],
  ['a repeated node', { nodes: nodes('a', 'a'), links: [] }, 'a', /1 node with the id/],
  [
    'a huge string',
    { picture: 'x'.repeat(5e6), edges: [link('a', 'b', { note: 'é'.repeat(3e6) })] },
    'a>b',
  ],
  [
    'an array of records',
    [
      { weight: 2, src: 1, dst: 2 },
      { src: 2, dst: 3, weight: 4 },
    ],
    '1>2:2 2>3:4',
  ],
  [
    'an array of pairs',
    [
      [1, 2],
      [2, 3],
    ],
    '1>2 2>3',
  ],
  ['lines of arrays', lines(['a', 'b', 2], ['b', 'c', 3]), 'a>b:2 b>c:3'],
  ['lines of arrays below a header', lines(['target', 'source'], ['a', 'b']), 'b>a'],
  ["lines of NetworkX's triples", lines(['a', 'b', { weight: 2 }]), 'a>b:2'],
  [
    'a list of targets',
    lines(link('a', ['b', 'c,"']), link('d', [])),
    'a>b a>c," d',
    /read as lists/,
  ],
  ['names that look like missing values', lines(link('NA', 'null')), 'NA>null'],
  ['one line', lines(link('a', 'b')), 'a>b'],
  ['nested ends', lines({ from: { id: 1 }, to: { id: 2 }, properties: { weight: 3 } }), '1>2:3'],
  [
    'records that span lines',
    JSON.stringify(link('a', 'b'), null, 1).repeat(9) + JSON.stringify(link('b', 'c'), null, 1),
    'a>b b>c',
  ],
  [
    'a weight below the sample',
    MANY + lines(link('b', 'c', { weight: 5 })),
    'a>b b>c:5',
    /line 1 has no "weight"/,
  ],
  [
    'a direction below the sample',
    MANY + lines(link('b', 'c', { type: 'Undirected' })),
    'a>b b>c',
    /their own direction/,
  ],
  [
    "APOC's nodes and relationships",
    lines(...['0', '1', '2'].map(apocNode), apocEdge('1', '0', 2)),
    '1>0:2 2',
  ],
  [
    'more nodes than a sample',
    lines(apocNode('0')).repeat(9000) + lines(apocEdge('1', '0', 2)),
    '1>0:2',
  ],
])('JSON with %s', async (_, value, graph, notes = /^$/) => {
  const outcome = await read({ g: spell(value) }, { threads: 2 })
  expect(outcome).toMatchObject({ graph, notes: expect.stringMatching(notes) })
})

test('columns are chosen by dotted names, even below the sample', async () => {
  const text = MANY + lines(link('b', 'c', { stats: { n: 5 } }))
  const { graph } = await read({ g: text }, { columns: ['target', 'source', 'stats.n'] })
  expect(graph).toBe('b>a c>b:5')
  await expect(read({ g: text }, { columns: ['target', 'source', 'm'] })).rejects.toThrow(
    /no record has "m"/,
  )
})

test.each(['[1,2]\t[3,4]\n', '[1] [2]\n', '{} {b}\n{b} {}\n'])(
  '%j is still a table',
  async (text) => {
    expect((await read({ g: text })).ids).toHaveLength(2)
  },
)

test.each([
  ['no end', '{"edges": [{"source": 1, "target": 2}', /ends too soon/],
  ['no end to an array', '[[1, 2],\n[2, 3]', /line 2: .*ends too soon/],
  ['a last line cut short', `${MANY}{"source": "a", "target": 12`, /line 601: .*ends too soon/],
  ['a comma too many', '{"edges": [\n[1, 2],]}', /line 2: .*where a value belongs/],
  ["Python's quotes", "{'edges': []}", /double quotes/],
  ['a broken number', '{"edges": [[1, 2e]]}', /"2e]]}" where a value/],
  ['deep nesting', `{"a": ${'['.repeat(300)}`, /limit of 256/],
  ['ids of two types that look alike', { nodes: nodes(1, '1'), links: [] }, /1 and "1"/],
  ['a position beyond the nodes', { nodes: [{}, {}], links: [link(0, 2)] }, /position 2/],
  ['edges under an unknown name', { nodes: nodes(1), ties: [link(1, 1)] }, /Rename "ties"/],
  ['a list for each column', { source: [1, 2], target: [2, 3] }, /shows no graph/],
  ['lists of neighbours', { edges: { a: ['b', 'c'] } }, /two ends/],
  [
    'arrays of several lengths',
    [
      [1, 2],
      [0, 2, 3],
      [1, 3],
    ],
    /3 items, but the first has 2/,
  ],
  [
    'a graph on each line',
    lines(...[1, 2].map((id) => ({ nodes: nodes(id), links: [] }))),
    /line 2: more follows/,
  ],
  ['half a character', lines(link('a', 'b'), link('a', '\ud800')), /line 2: .*half a character/],
  ['a list below the sample', MANY + lines(link('a', ['b', 'c'])), /line 601: one end is a list/],
  ['a huge id', lines(link('a', 'b'), link('a', 'x'.repeat(5e6))), /limit of/],
])('JSON with %s is refused', async (_, value, message) => {
  const reading = read({ g: spell(value) }, { threads: 2 })
  await expect(reading).rejects.toThrow(InputError)
  await expect(reading).rejects.toThrow(message)
})

test('a comment above JSON does not make it a table', async () => {
  const reading = read({ 'g.json': '// ties\n{"edges": [[1, 2]]}\n' })
  await expect(reading).rejects.toThrow(/line 1: the JSON has "\/\/ ties"/)
})

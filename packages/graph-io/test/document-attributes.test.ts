// The attributes of vertices in documents, and conditions on those of their edges.

import { join } from 'node:path'
import { exportGraph } from '@graphmill/graph-io'
import { spoolVertices } from '@graphmill/graph-io/internal'
import { spellAttribute } from '@graphmill/shard-format/internal'
import { expect, test } from 'vitest'
import { folderWith, read, teams, withStore } from './support.js'

/** By name: the values in id order, each as the JavaScript type of its column, and null if missing. */
function columnsOf({ attributes, graph }) {
  function typed(attribute, rank) {
    const value = attribute.at(rank)
    if (value === undefined) return null
    if (attribute.type === 'date') return new Date(spellAttribute(attribute, value))
    return attribute.type === 'boolean' ? value === 1 : value
  }
  return Object.fromEntries(
    attributes.map((each) => [
      each.name,
      Array.from({ length: graph.vertices }, (_, rank) => typed(each, rank)),
    ]),
  )
}

const attributesIn = (path, options = {}) =>
  withStore(path, options, (store, { notes }) => ({ columns: columnsOf(store), notes }))

const graphml = (keys, body) =>
  `<graphml>${keys}<graph edgedefault="directed">${body}</graph></graphml>`
const key = (id, type, rest = '/>', kind = 'node') =>
  `<key id="${id}" for="${kind}" attr.name="${id}" attr.type="${type}"${rest}`
const data = (values) =>
  Object.entries(values)
    .map(([id, value]) => `<data key="${id}">${value}</data>`)
    .join('')
const gexf = (body) => `<gexf><graph defaultedgetype="directed">${body}</graph></gexf>`
const json = JSON.stringify
const HUGE = 'x'.repeat(1_200_000)

test.for([
  [
    'types.graphml',
    graphml(
      key('zip', 'string') +
        key('ok', 'boolean', '><default>0</default></key>', 'all') +
        key('n', 'double') +
        key('tags', 'string', ' attr.list="string"/>') +
        key('dc:date', 'string') +
        '<key id="art" for="node" yfiles.type="nodegraphics"/>',
      `<node id="a">${data({ zip: 10115, ok: 1, n: ' 1E5 ', tags: '[1]', 'dc:date': '2024-03-01', art: '<shape>x</shape>' })}</node>
       <node id="b"><graph><node id="c">${data({ n: 'NaN' })}</node></graph>${data({ zip: 7 })}</node>`,
    ),
    {
      zip: ['10115', '7', null],
      ok: [true, false, false],
      n: [1e5, null, null],
      'dc:date': [new Date('2024-03-01'), null, null],
    },
    /nested graph/,
  ],
  [
    'huge.graphml',
    graphml('', `<node id="a">${data({ picture: HUGE, drawn: `<b>${HUGE}</b>`, n: 1 })}</node>`),
    { n: [1] },
    /^"picture" was not kept[^\n]*$/,
  ],
  [
    'types.gexf',
    gexf(`<attributes class="node"><attribute id="0" title="class" type="integer"><default>9</default></attribute>
      <attribute id="1" title="tags" type="liststring"/><attribute id="2" title="code" type="string"/></attributes>
      <nodes><node id="a" label="1"><attvalues><attvalue for="0" value="+3"/><attvalue for="1" value="x|y"/>
      <attvalue for="2" value="NA"/></attvalues><viz:size xmlns:viz="v" value="2"/></node><node id="b" label="2"/></nodes>`),
    { label: ['1', '2'], class: [3, 9], code: ['NA', null] },
  ],
  [
    'changing.gexf',
    gexf(
      '<node id="a"><attvalue for="n" value="1" end="5"/><attvalue for="n" value="2" start="5"/></node>',
    ),
    { n: [1] },
    /several values for "n"/,
  ],
  ['only-ids.gexf', gexf('<nodes><node id="a" label="a"/></nodes>'), {}],
  [
    'types.gml',
    `graph [ directed 1 node [ id 1 label "b" zip "12" n +INF list 1 list 2 graphics [ x 1 ] ]
      node [ id 2 label "a" zip "3" n 2 town "K&ouml;ln" ] ]`,
    { label: ['a', 'b'], zip: ['3', '12'], n: [2, Infinity], town: ['Köln', null] },
  ],
  [
    'same-names.gml',
    'graph [ directed 1 node [ id 1 name "a" ] node [ id 2 name "a" ] ]',
    { name: ['a', 'a'] },
    /numbers are the ids/,
  ],
  [
    'some-labels.net',
    '*Vertices 3\n1 "7"\n2 "8"\n*Arcs\n1 3\n',
    { label: ['7', '8', null] },
    /numbers are the ids/,
  ],
  [
    'd3.json',
    json({
      nodes: [
        { name: 'b', group: 1, 'Sepal.Length': 'NA', tags: [1], color: { border: 'red' } },
        { name: 'a', group: 2, 'Sepal.Length': 0.5, zip: '12', ok: true },
      ],
      links: [{ source: 0, target: 1 }],
    }),
    {
      name: ['a', 'b'],
      group: [2, 1],
      'Sepal.Length': [0.5, null],
      zip: ['12', null],
      ok: [true, null],
    },
  ],
  [
    'graphology.json',
    json({ nodes: [{ key: 'a', attributes: { n: 1, deep: { x: 1 } } }], edges: [] }),
    { n: [1] },
  ],
  [
    'jgf.json',
    json({ graph: { nodes: { a: { label: 'A', metadata: { n: 1 } } }, edges: [] } }),
    { label: ['A'], n: [1] },
  ],
  [
    'view.cyjs',
    json({
      elements: {
        nodes: [{ data: { id: 'a', n: 1 }, position: { x: 1 }, selected: false }],
        edges: [],
      },
    }),
    { n: [1] },
  ],
  [
    'types.gdf',
    "nodedef>name VARCHAR,zip VARCHAR(5),ok BOOLEAN default 1,n DOUBLE\na,'12',,1.5\nb,3,false\nc,1,true,2,3\nedgedef>node1,node2\n",
    {
      name: ['a', 'b', null],
      zip: ['12', '3', null],
      ok: [true, false, null],
      n: [1.5, null, null],
    },
    /line 4 has more fields/,
  ],
  [
    'repeats.dot',
    'digraph { a [n=1, zip="12"] b [n="1e-07"] a [color=red] a [n=3] a; { a b } -> c }',
    { n: [3, 1e-7, null], zip: ['12', null, null], color: ['red', null, null] },
  ],
  [
    'defaults.dot',
    `digraph { a; node [label="\\N", n=1] a -> b; subgraph s { node [n=2] b -> c } d [n=""]
      e -> { e [n=5] }; subgraph s { f } g }`,
    { n: [null, 1, 2, null, 5, 2, 1] },
  ],
])('reads the attributes of %s', async ([name, content, columns, warning = /^$/]) => {
  const found = await attributesIn(join(folderWith({ [name]: content }), name))
  expect(found.columns).toEqual(columns)
  expect(found.notes.join('\n')).toMatch(warning)
})

test('DOT with more names than memory holds keeps defaults that never change', async () => {
  const name = (index) => `${'v'.repeat(2000)}${1000 + index}`
  const edges = Array.from({ length: 1000 }, (_, index) => `${name(index)} -> ${name(999)}\n`)
  const text = `digraph { node [n=1] ${edges.join('')} ${name(998)} [n=2] ${name(998)} -> ${name(0)}`
  const folder = folderWith({ 'same.dot': `${text} }`, 'other.dot': `${text} node [n=3] z }` })
  const options = { memoryBytes: 112 * 2 ** 20 }
  expect(await attributesIn(join(folder, 'same.dot'), options)).toEqual({
    columns: { n: edges.map((_, index) => (index === 998 ? 2 : 1)) },
    notes: [],
  })
  const { notes } = await attributesIn(join(folder, 'other.dot'), options)
  expect(notes.join()).toMatch(/too many names/)
})

test('strings from code stay text', async () => {
  const folder = folderWith({ 'g.csv': 'source,target\na,b\n' })
  const values = { a: { zip: '12', n: 1e20, flag: 'true' }, b: { zip: '3', n: 2 } }
  const vertices = join(folder, 'v.tsv')
  const attributes = { names: ['zip', 'n', 'flag'], of: (id) => values[id] }
  await spoolVertices(vertices, ['a', 'b'], {}, { attributes })
  const { columns } = await attributesIn(join(folder, 'g.csv'), { vertices })
  expect(columns).toEqual({ zip: ['12', '3'], n: [1e20, 2], flag: ['true', null] })
})

/** Exports a graph whose vertices have these columns, and reads it back. */
async function throughExport(extension, columns) {
  const nodes = ['a', 'b', 'c'].map((key, rank) => ({
    key,
    attributes: Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, all[rank]])),
  }))
  const text = json({ nodes, edges: [{ source: 'a', target: 'b' }] }, (_, value) =>
    typeof value === 'number' && Math.abs(value) > 2 ** 53 ? `#${value.toExponential()}#` : value,
  ).replace(/"#|#"/g, '')
  const folder = folderWith({ 'in.json': text })
  const path = join(folder, `out.${extension}`)
  const { notes, files } = await withStore(join(folder, 'in.json'), {}, (store) =>
    exportGraph(store, path, { team: teams[0] }),
  )
  expect(files).toEqual([path])
  const back = await attributesIn(path, { threads: 2 })
  expect(back.notes).toEqual([])
  return { columns: back.columns, notes: notes.join('\n') }
}

test.for(['graphml', 'gexf', 'gml', 'json', 'cyjs', 'dot'])(
  'attributes keep their values and types through %s',
  async (extension) => {
    const columns = {
      name: [' <a> & "b"\n\tc\r', 'Köln 😀 \\n', 'NA'],
      zip: ['12', '3', null],
      count: [-3, 2 ** 40, null],
      score: [1e-7, 1e20, -Infinity],
      ok: [true, null, false],
      day: [new Date('2024-03-01'), null, new Date('1969-12-31')],
      seen: [new Date('2024-03-01T10:20:30.400Z'), null, null],
    }
    const found = await throughExport(extension, columns)
    expect(found.columns).toMatchObject(columns)
    expect(found.notes).toBe('')
  },
)

const ABC = ['a', 'b', 'c']
test.for([
  ['gexf', { label: ['A', null, 'C'] }, { label: ['A', null, 'C'] }, /^$/],
  ['gexf', { label: [1, null, 3], id: [4, 5, 6] }, { label: [1, null, 3], id: [4, 5, 6] }, /^$/],
  ['graphml', { size: [1, 2, 3] }, { size: [1, 2, 3] }, /Gephi draws the nodes by "size"/],
  [
    'graphml',
    { t: ['a\x01', 'b', 'c'] },
    { t: ['a\ufffd', 'b', 'c'] },
    /cannot hold some text in "t"/,
  ],
  ['gml', { label: ABC, n: [1, 2, 3] }, { label: ABC, n: [1, 2, 3] }, /^$/],
  [
    'gml',
    { label: [1, 2, 3], '1st année': [4, 5, 6], 'a b': [7, 8, 9], a_b: [0, 0, 0] },
    { label: ABC, label_2: [1, 2, 3], a1st_annee: [4, 5, 6], a_b_2: [7, 8, 9], a_b: [0, 0, 0] },
    /own use for the name "label".*\n.*cannot spell the name "1st année"/,
  ],
  ['json', { id: [4, 5, 6] }, { id_2: [4, 5, 6] }, /called "id_2"/],
  ['dot', { node: ['a\\', 'b', 'c'] }, { node: ['a\\\\', 'b', 'c'] }, /cannot hold some text/],
])('fits awkward attributes to %s: %j', async ([extension, columns, expected, warning]) => {
  const found = await throughExport(extension, columns)
  expect(found.columns).toEqual(expected)
  expect(found.notes).toMatch(warning)
})

const EDGES = [
  ['a', 'b', 'road', 1990],
  ['b', 'c', 'rail', 2000],
  ['b', 'd', 'road', 2010],
]
const NODES = ['a', 'b', 'c', 'd', 'z']
const lines = (spell, items: unknown[] = EDGES) => items.map(spell).join('\n')
const records = EDGES.map(([source, target, kind, start]) => ({ source, target, kind, start }))
const xmlNodes = lines((id) => `<node id="${id}"/>`, NODES)
const DOCUMENTS = {
  'g.graphml': graphml(
    key('kind', 'string', '><default>road</default></key>', 'edge'),
    xmlNodes +
      lines(
        ([a, b, kind, start]) =>
          `<edge source="${a}" target="${b}">${data(kind === 'road' ? { start: ` ${start} ` } : { kind, start })}</edge>`,
      ),
  ),
  'g.gexf': gexf(
    xmlNodes +
      lines(
        ([a, b, kind, start]) =>
          `<edge source="${a}" target="${b}" kind="${kind}" start="${start}"/>`,
      ),
  ),
  'g.gml': `graph [ directed 1 ${lines((id, index) => `node [ id ${index} label "${id}" ]`, NODES)}
    ${lines(([a, b, kind, start]) => `edge [ source ${NODES.indexOf(a)} target ${NODES.indexOf(b)} kind "${kind}" start ${start} ]`)} ]`,
  'g.json': json({ nodes: NODES.map((id) => ({ id })), links: records }),
  'g.dot': `digraph { z; a; c; edge [kind=road] ${lines(([a, b, kind, start]) => `${a} -> ${b} [start=${start} ${kind === 'road' ? '' : `kind=${kind}`}]`)} }`,
  'g.gdf': `nodedef>name\n${NODES.join('\n')}\nedgedef>node1,node2,kind,start\n${lines((edge) => edge.join())}\n`,
}

test.for(Object.entries(DOCUMENTS))('a condition sees the edges of %s', async ([name, content]) => {
  // The vertices that lose their last edge go, and the one that had none stays.
  const { graph } = await read({ [name]: content }, { where: "KIND = 'road' and start > 1995" })
  expect(graph).toBe('b>d z')
  await expect(read({ [name]: content }, { where: 'knd = 1' })).rejects.toThrow(
    /has no "knd".*It has .*"kind"/s,
  )
})

const MANY = Array.from({ length: 3000 }, () => json({ source: 'a', target: 'b' })).join('\n')
test.for([
  ['g.jsonl', lines((each) => json(each), records), "kind = 'rail'", 'b>c'],
  ['records.json', json(records), "kind = 'road' and start < 2000", 'a>b'],
  [
    'wrapped.jsonl',
    lines(({ source, target, ...properties }) => json({ source, target, properties }), records),
    "kind = 'rail'",
    'b>c',
  ],
  ['late.jsonl', `${MANY}\n${lines((each) => json(each), records)}`, "kind = 'rail'", 'b>c'],
  [
    'late-weight.jsonl',
    `${MANY}\n${json({ source: 'c', target: 'd', weight: 5 })}`,
    'weight > 2',
    'c>d:5',
  ],
  ['g.sif', 'a pp b c\nb pd d e\nz\n', "relation = 'pd' and target != 'e'", 'b>d z'],
  [
    'g.nt',
    '<a> <p> <b> .\n<b> <q> <c> .\n<a> <n> "A" .\n<z> <n> "Z" .\n',
    "predicate = 'q'",
    'b>c z',
  ],
])('a condition sees the rows of %s', async ([name, content, where, expected]) => {
  expect((await read({ [name]: content }, { where, threads: 2 })).graph).toBe(expected)
})

test('a key that no record has is refused', async () => {
  await expect(read({ 'g.jsonl': MANY }, { where: 'knd is null' })).rejects.toThrow(
    /has no "knd".*It has "source", "target"/s,
  )
})

test('a condition sees an attribute called weight that is not the weight', async () => {
  const files = { 'g.dot': 'digraph { a -> b [weight=1]; b -> c [weight=3] }' }
  expect((await read(files, { where: 'weight > 2', columns: ['source', 'target'] })).graph).toBe(
    'b>c',
  )
})

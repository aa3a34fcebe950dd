import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { exportGraph } from '@graphmill/graph-io'
import { InputError } from '@graphmill/runtime'
import { describe, expect, test } from 'vitest'
import { folderWith, read, teams, withStore } from './support.js'

const gml = (body) => `graph [ directed 1 ${body} ]`
const AB = 'node [ id 1 label "a" ] node [ id 2 label "b" ]'
const GDF = 'nodedef>name\nedgedef>node1,node2'

/** By extension: a text, its graph, and any warning. */
const READ = {
  gml: [
    [`graph [ ${AB} edge [ source 1 target 2 ] ]`, 'a>b', /NetworkX.*--undirected/],
    [`graph[edge[source 1 target 2]${AB} directed 0]`, 'a-b'],
    [`graph [ ${AB} edge [ source 1 target 2 directed 0 ] ]`, 'a-b'],
    [gml(`${AB} edge [ source 1 target 2 value 3 weight -INF x NAN ]`), 'a>b:-Infinity'],
    [gml(`${AB} edge [ source 1 target 2 graphics [ weight 9 source 2 ] ]`), 'a>b'],
    [gml('node [ id 1 label "a" ] node [ id 2 label "a" ]'), '1 2', /numbers are the ids/],
    [gml('node [ id -1 name "a" ] node [ id "2" name "b" ] edge [ source -1 target 2 ]'), 'a>b'],
    [gml('node [ id "x" ] node [ id y ] edge [ source x target "y" ]'), 'x>y'],
    [
      gml('node [ id "x" label "y" ] node [ id "y" label "x" ] edge [ source "x" target "y" ]'),
      'y>x',
    ],
    [gml('node [ id 1 label "&#x41;&#66;&amp;lt;&omega;&no;#]" ]'), 'AB&lt;ω&no;#]'],
    [gml('node [ id 1 label "C:\\" x "y" ] node [ id 2 label "a \\"b\\" c" ]'), 'C:\\ a "b" c'],
    [`# note\n${gml(AB)}\n${gml('')}`, 'a b', /line 3 starts a further graph/],
    [gml('node [ id 1 graph [ node [ id 2 ] ] ]'), '1', /left out/],
  ],
  net: [
    ['A title\n*Vertices 1\n1 "a b\n*Arcs', 'a b', /line 1 is text above.*\n.*line 3 has a quote/],
    ['*vertices 3\n*ARCS\n*edges\n1 2', '1-2 3'],
    ['*Vertices 2\n*Edges\n*Arcs\n2 1 c Red\n\x1a', '2>1'],
    ['*Vertices 3\n2 "b"\n*Arcs\n2 2\x1a', '2>2 1 3', /numbers are the ids/],
    ['*Vertices 2\n0 a\n1 b\n*Arcs\n0 1', 'a>b'],
    ['*Vertices 2\n1 "a "b" c" 0.1 ic "Red"\n2 "&#269;" [1-*]\n*Arcs\n1 2 [3]', 'a "b" c>č'],
    ['*Vertices 3\n*Arcs :1 "x"\n*Arcs\n1: 1 2 4 [1-2]\n2: 2 3', '1>2:4 2>3'],
    ['*Vertices 3\n*Arcslist\n1 2 3\n2', '1>2 1>3'],
    ['*Vertices 2\n*Matrix :1\n0 1\n0 0\n*Matrix :2\n0 0 2.5\n0', '1>2 2>1:2.5'],
    ['*Vertices 3 1\n*Matrix\n0 1', '1>3 2'],
    [
      '*Partition p\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2\n*Vector v\n*Vertices 2\n.5\n2',
      '1>2',
    ],
    [
      '*Network a\n*Vertices 1\n*Arcs\n*Network b\n*Vertices 2\n*Arcs\n1 2',
      '1',
      /line 4 starts a further/,
    ],
    [Buffer.from('*Vertices 1\n1 "\x8akoda"\n*Arcs', 'latin1'), 'Škoda', /Windows-1252/],
  ],
  dot: [
    ['STRICT Graph{a--b--c;b--a}', 'a-b b-c'],
    ['digraph { a, b -> c:p:n, d [dir=back] }', 'a>c a>d b>c b>d'],
    ['digraph { {a -> b} -> subgraph s { c { d } } }', 'a>b a>c a>d b>c b>d'],
    ['digraph { subgraph s { a } b -> subgraph s { c } }', 'b>a b>c'],
    ['digraph { { subgraph s { a } } b -> subgraph s { c } }', 'b>c a'],
    ['digraph { a -> {} -> b }', 'a b'],
    [
      'digraph { a -> b; { edge [weight=2] c -> d; { e -> f [weight=3] } } g -> h }',
      'a>b c>d:2 e>f:3 g>h',
    ],
    ['digraph { subgraph s { edge [weight=2] } a -> b; subgraph s { c -> d } }', 'a>b c>d:2'],
    ['digraph { a -> { edge [weight=2] b } [x=y][weight=1e-3;] node [weight=9] }', 'a>b:0.001'],
    [
      '# 1 "x"\ndigraph { "a" /**/ + "\\"\\\nb" -> <<i>c</i>> // -> d\n "node" "\\\\" }',
      'a"b><i>c</i> \\\\ node',
    ],
    ['digraph { 1 -> "1" -> -2 }', '1>-2 1>1'],
    ['digraph { a -> 2b }', 'a>2 b', /two names/],
    ['digraph { "" -> a }', '"">a', /empty name/],
    ['graph { a } digraph { b }', 'a', /further graph/],
    ['strict graph { a -- b [weight=2] a -- b [weight=3] }', 'a-b:2', /--duplicates/],
  ],
  sif: [
    ['a b\tbinds to\tc d\te\nf g\n', 'a b>c d a b>e f g'],
    [`${'a\n'.repeat(40_000)}b c\tpp\td\n`, 'b c>d a'],
    ['1 pp 2 3\n', '1>2 1>3'],
    ['a -1 b\n', 'a>b'],
    ['"source" "interaction" "target"\n"a b" "pp" "c"\n', 'a b>c', /header/],
    ['a pp b\nc pp\n', 'a>b c', /line 2 has a relation but no target/],
  ],
  gdf: [
    [
      'nodedef> name\n\'t Hooft,\'x\'\n\'O\'Neil\'\n"a,""b"""\n#tag\nedgedef>node1,node2',
      '#tag \'t Hooft O\'Neil a,"b"',
    ],
    [
      `${GDF},weight DECIMAL(4,1) default 2,directed BOOLEAN default false\na,b\nb, c ,3,`,
      'a-b:2 b-c:3',
    ],
    [`${GDF},directed\na,b,true\nb,c,false`, 'a>b b>c c>b', /mixes/],
    ['NODEDEF>name\nEDGEDEF>node2 VARCHAR,node1 VARCHAR\na,b', 'b>a'],
  ],
  tgf: [
    ['1 a b\n2\n#\n1 2', '1>2', /numbers are the ids/],
    ['x First\ny Second\n#\nx y 5', 'x>y', /source,target,label/],
    ['#\n1 2', '1>2'],
  ],
  lgl: [['#a\nb\n# b\nc 2\n', 'a>b b>c:2', /--undirected/]],
  nq: [
    ['_:a.b<x:p>_:c.\n<x:\\U0001F600>\t<x:p> _:c _:g .', '_:a.b>_:c x:😀>_:c'],
    ['# note\n<x:a> <x:p> "<x:b> . \\\\"^^<x:t> <x:g> .', 'x:a', /line 2 has a literal/],
  ],
}

/** By extension: a text, and its error. */
const REFUSED = {
  gml: [
    [`graph [\n${AB}\n`, /line 2: .*the file ends/],
    ['graph [ node [ id 1 label "a ] ]', /never closes/],
    [gml('node [ id 1 ] node [ id 1 ]'), /earlier node/],
    [gml('edge [ source 1 ]'), /no target/],
    [gml('\u00a0node [ id 1 ]'), /no-break space/],
    [`${gml(AB)} edge [ source 1 target 2 ] ]`, /outside the graph/],
    [gml(`${AB} edge [ source 1 target 2 weight NAN ]`), /not a number/],
    [gml('a [ '.repeat(300)), /limit of 256/],
  ],
  net: [
    ['*Vertices 4000000000\n*Arcs\n1 2', /declares 4,000,000,000 vertices/],
    ['*Vertices 3\n1 "a"\n2 "b"', /after 2 of its 3/],
    ['*Vertices 2\n1 a\n1 b\n*Arcs', /line 3: vertex 1 is listed twice/],
    ['*Vertices 2\n*Arcs\n1 3', /line 3: the target/],
    ['*Vertices 2\n*Arcs\n1 2 1,5', /not a number/],
    ['*Vertices 2\n*Matrix\n0 1\n1', /after 3 of its 4/],
    ['*Vertices 2\n*Events\nTI 1', /\*Events/],
  ],
  dot: [
    ['digraph { a -> b', /the file ends/],
    ['digraph {\na -- b }', /line 2: expected "->"/],
    ['digraph { a } b -> c }', /nothing after/],
    ['digraph { a /* b }', /never closes/],
    [`digraph ${'{'.repeat(300)}`, /limit of 256/],
  ],
  sif: [
    ['a pp b\nc pp', /line 2: the file ends/],
    ['a pp b\t\nb pp c\n', /--delimiter space/],
    ['source\tinteraction\ttarget\tpaper\na\tpp\tb\tx\n', /--columns 1,3/],
  ],
  gdf: [
    ['nodedef>name\na', /edgedef>/],
    [`${GDF}\na,"b`, /line 3: a quote/],
    [`${GDF},weight\na,b,1,5`, /more than the 3 fields/],
  ],
  tgf: [['1 a\n2 b', /no line with only "#"/]],
  lgl: [['# a\nb 1 2', /line 2: .*one word too many/]],
  nt: [
    ['<x:a> <x:p> <x:b> .\n<x:a> <x:p> <x:c>', /line 2: the final "." is missing/],
    ['<x:a> <x:p> <x:\\uD800> .', /half a character/],
    ['@prefix x: <x:> .\nx:a x:p x:b .', /Turtle/],
    ['<?xml version="1.0"?>\n<rdf:RDF>', /RDF\/XML/],
  ],
  txt: [
    ['DL n=2\nformat = edgelist1\ndata:\n1 2', /UCINET/],
    ['LEDA.GRAPH\nstring\nint', /LEDA/],
    ['(tlp "2.3"\n(nodes 0..1)', /Tulip/],
    ['*Node data\nID age', /VNA/],
    ['>>graph6<<A_', /graph6/],
    ['CREATE (a:Person)\nCREATE (b:Person)', /Cypher/],
    ['-- MySQL dump 10.13\n--', /SQL/],
    ['graph TD\na --> b', /Mermaid/],
  ],
}

const rowsOf = (table) =>
  Object.entries(table).flatMap(([extension, rows]) =>
    rows.map((row, index) => [`g.${extension}`, index, ...row]),
  )

test.each(rowsOf(READ))('%s %i is read', async (name, _, text, graph, warning = /^$/) => {
  expect(await read({ [name]: text })).toMatchObject({
    graph,
    notes: expect.stringMatching(warning),
  })
})

test.each(rowsOf(REFUSED))('%s %i is refused', async (name, _, text, message) => {
  const error = await read({ [name]: text }).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toMatch(message)
})

test.each([
  ['gml', 'g', `Creator "x"\nVersion 2\n${gml(AB)}`],
  ['pajek', 'g.csv', '*Network n\n*Vertices 1\n1 a'],
  ['dot', 'g.txt', `/*${' x'.repeat(3000)}*/ digraph\n"a {"\n{}`],
  ['gdf', 'g.csv', `${GDF}\na,b`],
  ['n-triples', 'g', '<x:a> <x:p> <x:b> .'],
  ['sif', 'g', 'a pp b\nb pd c'],
  ['tgf', 'g', '1 a\n2 b\n#\n1 2'],
  ['lgl', 'g', '# a\nb\n# b\nc'],
  ['lgl', 'g', '# a\nb 2\n# b\nc 3'],
  ...['net', 'gml', 'dot', 'sif', 'tgf', 'lgl', 'nt', 'gdf'].map((extension) => [
    'edge-list',
    `g.${extension}`,
    '1 2\n2 3',
  ]),
  ['edge-list', 'g.sif', 'a b 0.5\nb c 2'],
  ['edge-list', 'g', '# first\n1 2\n# second\n2 3'],
  ['edge-list', 'g', '1 2\n2 3\n#\n3 1'],
  ['edge-list', 'g', "graph theory {'weight': 2}"],
  ['edge-list', 'g', 'graph node\ncreate table'],
  ['edge-list', 'g', '<x:a> <x:b>'],
])('%s is recognised in %s (%#)', async (format, name, text) => {
  expect((await read({ [name]: text })).format).toBe(format)
})

describe('writing', () => {
  test.each([
    [
      'out.gml',
      'graph [\n  directed 0\n  node [ id 0 label "a b" ]\n  node [ id 1 label "&#233;" ]\n  edge [ source 0 target 1 weight 1.0e-7 ]\n]\n',
    ],
    ['out.net', '*Vertices 2\n1 "a b"\n2 "é"\n*Edges\n1 2 1e-7\n'],
    ['out.dot', 'graph {\n  "a b"\n  "é"\n  "a b" -- "é" [weight="1e-7"]\n}\n'],
  ])('%s is spelled as its format describes', async (name, text) => {
    const folder = folderWith({ 'g.csv': 'source,target,weight\na b,é,1e-7\n' })
    await withStore(join(folder, 'g.csv'), { directed: false }, (store) =>
      exportGraph(store, join(folder, name), { team: teams[0] }),
    )
    expect(readFileSync(join(folder, name), 'utf8')).toBe(text)
  })
})

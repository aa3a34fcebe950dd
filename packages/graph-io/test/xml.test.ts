import { InputError } from '@graphmill/runtime'
import { expect, test } from 'vitest'
import { read } from './support.js'

const graphml = (body, keys = '', graph = '') =>
  `<graphml>${keys}<graph ${graph}>${body}</graph></graphml>`
const gexf = (body, graph = '') => `<gexf version="1.3"><graph ${graph}>${body}</graph></gexf>`
const edge = (source, target, rest = '', inner = '') =>
  `<edge source="${source}" target="${target}" ${rest}>${inner}</edge>`
const key = (id, name, inner = '', kind = 'edge') =>
  `<key id="${id}" for="${kind}" attr.name="${name}">${inner}</key>`
const data = (id, value) => `<data key="${id}">${value}</data>`
const declaring = (encoding, ...id) =>
  Buffer.from(
    `<?xml version="1.0" encoding="${encoding}"?>${graphml(edge('a', String.fromCharCode(...id)))}`,
    'latin1',
  )

test.each([
  ['no stated direction', graphml(edge('b', 'a')), 'b>a'],
  ['no stated direction in GEXF', gexf(`<edges>${edge('b', 'a')}</edges>`), 'b>a'],
  [
    'edges that overrule the default',
    graphml(edge('b', 'a', 'directed="false"'), '', 'edgedefault="directed"'),
    'a-b',
  ],
  [
    'mixed directions',
    graphml(edge('a', 'b') + edge('b', 'c', 'directed="1"'), '', 'edgedefault="undirected"'),
    'a>b b>a b>c',
    /mixes/,
  ],
  [
    'a mutual edge',
    gexf(edge('a', 'b', 'type="mutual"') + edge('b', 'c'), 'defaultedgetype="directed"'),
    'a>b b>a b>c',
    /mixes/,
  ],
  [
    'prefixes',
    '<g:graphml xmlns:g="urn:g" xmlns:x="urn:x"><g:graph><g:node id="a"/><x:node id="no"/></g:graph></g:graphml>',
    'a',
  ],
  [
    'a nested graph with its own default',
    graphml(
      `<node id="g"><graph edgedefault="undirected"><node id="a"/><node id="b"/>${edge('a', 'b')}</graph></node>${edge('g', 'a')}`,
    ),
    'a>b b>a g>a',
    /1 nested graph/,
  ],
  [
    "yEd's drawings",
    graphml(
      edge('a', 'b', '', data('d1', '<y:Edge><y:Label>7</y:Label><node id="no"/></y:Edge>')),
      '<key id="d1" for="edge" yfiles.type="edgegraphics"/>',
    ),
    'a>b',
  ],
  ["Neo4j's undeclared keys", graphml(edge('a', 'b', 'label="KNOWS"', data('weight', 3))), 'a>b:3'],
  [
    'one id for the keys of nodes and edges',
    graphml(edge('a', 'b', '', data('k', 3)), key('k', 'weight') + key('k', 'age', '', 'node')),
    'a>b:3',
  ],
  [
    "NetworkX's key for each type",
    graphml(
      edge('a', 'b', '', data('i', 3)) + edge('b', 'c'),
      key('i', 'weight', '<default>9</default>') + key('f', 'weight', '<default>9</default>'),
    ),
    'a>b:3 b>c:9',
  ],
  [
    "OSMnx's lengths",
    graphml(
      edge(1, 2, '', data('o', 77) + data('l', '<![CDATA[1]]>.<!-- -->5')),
      key('o', 'osmid') + key('l', 'length'),
    ),
    '1>2:1.5',
  ],
  ['a weight in the tag', graphml(edge('a', 'b', 'weight="-INF"')), 'a>b:-Infinity'],
  [
    'a hyperedge',
    graphml('<node id="a"/><hyperedge><endpoint node="a"/></hyperedge>'),
    'a',
    /1 hyperedge/,
  ],
  ['two graphs', graphml(`${edge('a', 'b')}</graph><graph>${edge('c', 'd')}`), 'a>b', /2 graphs/],
  ['an undeclared end', graphml(`<node id="a"/>${edge('a', 'b')}`), 'a>b', /not declare 1 vertex/],
  ['references', graphml(edge('&#x41;&lt;', '&#233;')), 'A<>é'],
  [
    'a DOCTYPE that is not used',
    `<!DOCTYPE graphml SYSTEM "graphml.dtd">${graphml(edge('a', 'b'))}`,
    'a>b',
  ],
  [
    'a long comment and blanks first',
    `\n <?xml version="1.0"?><!--${'licence '.repeat(999)}-->${graphml(edge('a', 'b'))}`,
    'a>b',
  ],
  [
    'a picture beyond the limit of a value',
    graphml(`<node id="a">${data('p', 'A'.repeat(5e6))}</node>`),
    'a',
    /^"p" was not kept as an attribute/,
  ],
  ['characters across chunks', graphml(`<!--${'😀é'.repeat(6e4)}-->${edge('a', 'b')}`), 'a>b'],
  ['Latin-2', declaring('ISO-8859-2', 0xb3), 'a>ł'],
  ['Shift JIS', declaring('Shift_JIS', 0x97, 0x9b), 'a>李'],
  ['UTF-8 that calls itself UTF-16', declaring('utf-16', 0xc3, 0xa9), 'a>é'],
  [
    'a weight that Gephi leaves out',
    gexf(edge('a', 'b') + edge('b', 'c', 'weight="2"')),
    'a>b b>c:2',
  ],
  [
    'a declared weight',
    gexf(
      `<attributes class="edge"><attribute id="0" title="cost"><default>4</default></attribute></attributes><edges>${edge('a', 'b', '', '<attvalues><attvalue for="0" value="2"/></attvalues>')}${edge('b', 'c')}</edges>`,
    ),
    'a>b:2 b>c:4',
  ],
  [
    'nodes within nodes',
    gexf(
      `<nodes><node id="g"><nodes><node id="a"/><node id="b"/></nodes><edges>${edge('a', 'b')}</edges></node></nodes>`,
    ),
    'a>b g',
    /parents/,
  ],
  [
    'spells',
    gexf(edge('a', 'b', '', '<spells><spell start="1" end="2"/></spells>')),
    'a>b',
    /over time/,
  ],
  [
    'weights over time',
    gexf(
      edge(
        'a',
        'b',
        'weight="1"',
        '<attvalues><attvalue for="weight" value="5" start="1"/><attvalue for="weight" value="3" start="2"/></attvalues>',
      ),
    ),
    'a>b:3',
    /--duplicates/,
  ],
])('XML with %s', async (_, text, graph, notes = /^$/) => {
  expect(await read({ 'g.xml': text })).toMatchObject({
    graph,
    notes: expect.stringMatching(notes),
  })
})

test.each([
  [
    'an entity of its own',
    `<!DOCTYPE graphml [<!ENTITY e "b">]>\n${graphml(edge('a', '&e;'))}`,
    /line 2: .*never expanded/,
  ],
  [
    'an external entity',
    `<!DOCTYPE gexf [<!ENTITY e SYSTEM "other.txt">]>${gexf('&e;')}`,
    /never expanded or fetched/,
  ],
  ['a bare ampersand', graphml(`&amp;\n${edge('AT&T', 'b')}\n\n`), /line 2: an & stands alone/],
  [
    'a bare ampersand above a reference',
    graphml(`\n${edge('AT&T', 'b')}\n\n&amp;`),
    /line 2: an & stands alone/,
  ],
  ['no end', graphml(edge('a', 'b')).slice(0, -3), /ends before <\/graphml>/],
  ['a wrong closing tag', graphml('\n<node id="a"></edge>'), /line 2: the XML is not well-formed/],
  ['two documents', graphml('') + graphml(''), /only one root/],
  [
    'an edge without a target',
    graphml(`<!--${'é'.repeat(5e4)}-->\n\n<edge source="a"/>\n`),
    /line 3: the target/,
  ],
  ['an unknown direction', gexf(edge('a', 'b', 'type="both"')), /type is "both"/],
  ['deep nesting', graphml('<a>'.repeat(300)), /limit of 256/],
  ['a huge comment', graphml(`<!--${'x'.repeat(2e6)}-->`), /limit of 1/],
  ['a huge attribute', graphml(`<node id="a" b="${'x'.repeat(2e6)}"/>`), /limit of 1/],
  ['a huge value', graphml(edge('a', 'b', '', data('k', 'x'.repeat(2e6)))), /limit of 1/],
  ['a huge DOCTYPE', `<!DOCTYPE graphml [${' '.repeat(2e6)}]>`, /limit of 1/],
  ['the root of XGMML', '<graph label="g">\n<node id="1"/>\n</graph>', /XML other than/],
])('XML with %s is refused', async (_, text, message) => {
  const reading = read({ 'g.xml': text })
  await expect(reading).rejects.toThrow(InputError)
  await expect(reading).rejects.toThrow(message)
})

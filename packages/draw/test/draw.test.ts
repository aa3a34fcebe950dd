import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { draw } from '@graphmill/draw'
import { open } from '@graphmill/runner'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { SaxesParser } from 'saxes'
import { afterAll, describe, expect, onTestFinished, test } from 'vitest'

const scratch = new ScratchFolder()
afterAll(() => scratch.remove())
const pathOf = (name) => join(scratch.path, name)
const fileWith = (name, text) => {
  writeFileSync(pathOf(name), text)
  return pathOf(name)
}

const range = (length) => [...Array(length).keys()]
const clique = (first, size) =>
  range(size).flatMap((i) => range(i).map((j) => [first + j, first + i]))
/** Cliques of 8, 6, 5 and 4 in a row, each joined to the next by its first vertex. */
const CLIQUES = [
  ...[clique(0, 8), clique(10, 6), clique(20, 5), clique(30, 4)].flat(),
  ...[0, 10, 20].map((first) => [first, first + 10]),
]

/** A strict parser's view of an SVG: its elements, each with its text and its group's class. */
function elementsOf(svg) {
  const [all, path] = [[], []]
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => {
    path.push({ ...attributes, name, group: attributes.class ?? path.at(-1)?.group, text: '' })
    all.push(path.at(-1))
  })
  parser.on('text', (text) => {
    for (const element of path.slice(-2)) element.text += text
  })
  parser.on('closetag', () => path.pop())
  parser.write(svg).close()
  return all
}

async function opened(source, options = {}) {
  const graph = await open(source, { threads: 1, directed: false, ...options })
  onTestFinished(() => graph.close())
  return graph
}

async function pageOf(graph, options = {}) {
  const report = await draw(graph, pathOf('picture.html'), options)
  const html = readFileSync(pathOf('picture.html'), 'utf8')
  const { marks, fields } = JSON.parse(/id="data"[^>]*>(.*?)<\/script>/s.exec(html)[1])
  for (const mark of marks)
    mark.details = Object.fromEntries(fields.map((name, i) => [name, mark.values[i]]))
  return { ...report, html, marks, at: (title) => marks.find((mark) => mark.title === `${title}`) }
}

async function svgOf(graph, options = {}) {
  const report = await draw(graph, pathOf('picture.svg'), options)
  const svg = readFileSync(pathOf('picture.svg'), 'utf8')
  expect(svg).not.toMatch(/NaN|undefined|Infinity/)
  const elements = elementsOf(svg)
  const texts = elements.filter(({ name }) => name === 'text').map(({ text }) => text)
  const shapes = elements.filter(({ group, name }) => group === 'marks' && /circle|rect/.test(name))
  return { ...report, svg, elements, texts, shapes }
}

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y)
const centreOf = (marks) => ({
  x: marks.reduce((sum, { x }) => sum + x, 0) / marks.length,
  y: marks.reduce((sum, { y }) => sum + y, 0) / marks.length,
})

describe('a picture of the vertices', () => {
  test('has each vertex and edge, and the same places in both formats', async () => {
    const graph = await opened(CLIQUES)
    const { drawn, marks, at } = await pageOf(graph)
    expect(drawn).toEqual({ vertices: 23, edges: 28 + 15 + 10 + 6 + 3, grouped: false })
    const edges = marks.flatMap(({ title, to }) => to.map((end) => `${title},${marks[end].title}`))
    expect(edges.sort()).toEqual(CLIQUES.map(String).sort())
    const { shapes } = await svgOf(graph)
    expect(shapes.map(({ text, cx, cy, fill }) => [text, +cx, +cy, fill])).toEqual(
      marks.map(({ title, x, y, colour }) => [title, x, y, colour]),
    )
    expect(at(10).details).toMatchObject({ id: '10', edges: '7', leiden: '10' })
    expect(at(10).radius).toBeGreaterThan(at(11).radius)

    const cliqueOf = ({ title }) => Math.floor(title / 10)
    const centres = range(4).map((each) => centreOf(marks.filter((m) => cliqueOf(m) === each)))
    for (const mark of marks) {
      const distances = centres.map((centre) => distance(mark, centre))
      expect(distances.indexOf(Math.min(...distances))).toBe(cliqueOf(mark))
      for (const other of marks.filter((each) => each !== mark)) {
        expect(other.colour === mark.colour).toBe(cliqueOf(other) === cliqueOf(mark))
        expect(distance(mark, other)).toBeGreaterThan(mark.radius + other.radius)
      }
    }
  })

  test('depends on the seed, but not on the threads or the order within the store', async () => {
    const edges = range(300).map((i) => [i % 90, (i * i * 7 + (i >> 2)) % 90])
    const graph = await opened(edges, { order: 'input' })
    const other = await opened(edges.toReversed(), { order: 'degree', threads: 2 })
    // Which of many right answers leiden gives depends on the order.
    for (const options of [{ colour: 'cdlp' }, { colour: 'cdlp', limit: 20 }])
      expect((await svgOf(other, options)).svg).toBe((await svgOf(graph, options)).svg)
    const onTwo = await opened(edges, { order: 'input', threads: 2 })
    expect((await svgOf(onTwo)).svg).toBe((await svgOf(graph)).svg)
    const [first, second] = [
      await svgOf(graph, { colour: 'degree' }),
      await svgOf(graph, { colour: 'degree', seed: 2 }),
    ]
    expect(second.svg).not.toBe(first.svg)
  })

  test('keeps the large component wide and in the middle, beside many small ones', async () => {
    const pairs = range(200).map((i) => [1000 + 2 * i, 1001 + 2 * i])
    const { marks } = await pageOf(await opened([...CLIQUES, ...pairs]))
    const xs = marks.filter(({ title }) => title < 1000).map(({ x }) => x)
    expect(Math.min(...xs)).toBeLessThan(960 / 4)
    expect(Math.max(...xs)).toBeGreaterThan((3 * 960) / 4)
    expect(marks.filter(({ x, y }) => !(x > 0 && x < 960 && y > 0 && y < 720))).toEqual([])
  })

  test('no label lies on another, even in a crowd', async () => {
    const edges = range(260).map((i) => [`vertex ${i}`, `vertex ${Math.floor(Math.sqrt(i))}`])
    const { elements } = await svgOf(await opened(edges))
    const boxes = elements
      .filter(({ group, name }) => group === 'labels' && name === 'text')
      .map(({ x, y, text, 'font-size': size, 'text-anchor': anchor }) => {
        // No letter or digit of these is wider in Helvetica.
        const width = 0.556 * size * text.length
        const left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor]
        return { left, right: left + width, top: y - size, bottom: +y }
      })
    expect(boxes.length).toBeGreaterThan(20)
    const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
    expect(boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b)))).toEqual([])
  })

  test('does not fold a mesh', async () => {
    const edges = range(144).flatMap((i) => [i % 12 < 11 && [i, i + 1], i < 132 && [i, i + 12]])
    const { marks } = await pageOf(await opened(edges.filter(Boolean)), { colour: 'degree' })
    const turns = range(132)
      .filter((i) => i % 12 < 11)
      .map((i) => [marks[i], marks[i + 1], marks[i + 12]])
      .map(([a, b, c]) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)))
    expect(new Set(turns).size).toBe(1)
  })

  test('shows direction, weights of any sign, self-loops and sides', async () => {
    const edges = [
      ['a', 'b', -1e308],
      ['b', 'a', 1e308],
      ['b', 'c', 0],
      ['c', 'c', 2],
    ]
    const graph = await opened(edges, { directed: true })
    const { drawn, at } = await pageOf(graph)
    expect(drawn.edges).toBe(4)
    expect(at('b')).toMatchObject({ to: [0, 2], weights: [1e308, 0] })
    expect(at('c')).toMatchObject({ hasLoop: true, details: { 'edges out': '1', 'edges in': '2' } })
    const { elements, texts } = await svgOf(graph)
    expect(elements.filter(({ d }) => d?.endsWith('Z'))).toHaveLength(3)
    expect(texts).toContain('has an edge to itself')

    const sides = await opened(
      [
        [1, 1],
        [1, 2],
        [2, 2],
      ],
      { bipartite: true, directed: undefined },
    )
    const { shapes } = await svgOf(sides, { colour: 'side' })
    expect(shapes.map(({ name }) => name)).toEqual(['circle', 'circle', 'rect', 'rect'])
    expect(new Set(shapes.map(({ fill }) => fill)).size).toBe(2)
  })

  test.each([[[]], [['only']], [['a', 'b', 'c']]])('may have no edges: %j', async (vertices) => {
    const graph = await opened([], { vertices })
    const { drawn, shapes } = await svgOf(graph)
    expect(drawn).toEqual({ vertices: vertices.length, edges: 0, grouped: false })
    expect(shapes.map(({ text }) => text)).toEqual(vertices)
    expect((await pageOf(graph)).marks).toHaveLength(vertices.length)
  })

  test("of too many edges keeps each vertex's heaviest, and says so", async () => {
    const edges = clique(0, 460).map(([a, b]) => [a, b, b - a === 1 ? 9 : 1])
    const { drawn, marks, html } = await pageOf(await opened(edges), {
      colour: 'degree',
      size: 'degree',
    })
    expect(drawn.edges).toBeLessThanOrEqual(100_000)
    expect(drawn.edges).toBe(marks.flatMap(({ to }) => to).length)
    expect(html).toContain(`Of 105,570 edges, ${drawn.edges.toLocaleString('en')} are drawn`)
    for (const i of range(459)) expect(marks[i].to[0]).toBe(i + 1)
    expect(marks[0].details.edges).toBe('459')
  })
})

describe('above the limit', () => {
  test('it draws the communities, with the smallest gathered', async () => {
    const graph = await opened(CLIQUES)
    expect((await svgOf(graph, { limit: 23 })).drawn.grouped).toBe(false)
    expect((await svgOf(graph, { limit: 4 })).drawn).toEqual({
      vertices: 4,
      edges: 3,
      grouped: true,
    })
    const { drawn, marks, html } = await pageOf(graph, { limit: 3 })
    expect(drawn).toEqual({ vertices: 3, edges: 2, grouped: true })
    expect(html).toMatch(/shows its 4 communities.*The 2 smallest are gathered/)
    expect(marks.map(({ title, details }) => [title, details])).toMatchObject([
      ['0', { vertices: '8', 'edges inside': '28', 'edges to others': '1' }],
      ['10', { vertices: '6', 'edges inside': '15', 'edges to others': '2' }],
      ['2 smallest', { vertices: '9', 'edges inside': '17', 'edges to others': '1' }],
    ])
    expect(marks[0].radius).toBeGreaterThan(marks[1].radius)
    expect((await svgOf(graph, { limit: 1 })).shapes).toMatchObject([{ text: '4 communities' }])
  })

  test("a community has its members' mean, or their commonest category", async () => {
    const rows = [...new Set(CLIQUES.flat())].map(
      (id) => `${id},${id},${id % 10 > 0 && id < 20 ? 'x' : 'y'}`,
    )
    const vertices = fileWith('members.csv', `id,number,kind\n${rows.join('\n')}\n`)
    const graph = await opened(CLIQUES, { vertices })
    const detail = async (options, name) =>
      (await pageOf(graph, { limit: 10, ...options })).marks.map(({ details }) => details[name])
    expect(await detail({ colour: 'number' }, 'mean number')).toEqual(['3.5', '12.5', '22', '31.5'])
    expect(await detail({ colour: 'kind' }, 'commonest kind')).toEqual(['x', 'x', 'y', 'y'])
    expect((await detail({ size: 'number' }, 'top vertices'))[3]).toBe('33, 32, 31, 30')
  })
})

describe('colours and sizes', () => {
  const PATH = range(11).map((i) => [i, i + 1])
  const table = `id,km/h,kind,degree,born\n${range(11)
    .map((i) => `${i},${10 * i},k${i},7,20${10 + i}-01-01`)
    .join('\n')}\n`
  const withTable = () => opened(PATH, { vertices: fileWith('table.csv', table) })

  test('numbers get a ramp, and texts nine colours', async () => {
    const graph = await withTable()
    const { at } = await pageOf(graph, { colour: 'km/h', size: 'born' })
    // The ends and the middle of viridis.
    expect([0, 5, 10].map((id) => at(id).colour)).toEqual(['#fde725', '#21918c', '#440154'])
    expect(at(10).radius).toBeGreaterThan(2 * at(0).radius)
    const { shapes, texts } = await svgOf(graph, { color: 'KIND' })
    expect(new Set(shapes.map(({ fill }) => fill)).size).toBe(9 + 2)
    expect(texts.join()).toContain('2,others,1,no value')
  })

  test('an algorithm takes its options, and a module its parameters', async () => {
    const graph = await withTable()
    const { at } = await pageOf(graph, { colour: 'bfs', source: 0, maxDistance: 3 })
    expect([3, 4].map((id) => at(id).details.bfs)).toEqual(['3', 'Infinity'])
    // A personalised PageRank would favour the source's end.
    expect(at(0).details.pagerank).toBe(at(11).details.pagerank)
    const size = fileWith(
      'own.mjs',
      'export const ligra = ({ graph, parameters }) => graph.array(Float64Array, parameters.k)',
    )
    const { details } = (await pageOf(graph, { size, parameters: { k: 5 } })).at(2)
    expect(details['value (own.mjs)']).toBe('5')
  })

  test("a module's measures have the names of its values, even if its file has a built-in's", async () => {
    const colour = fileWith(
      'pagerank.mjs',
      `export default {
        values: { hours: 'real' },
        init: (vertex) => (vertex.hours = 7),
        send: () => 0,
        combine: 'min',
        apply() {},
      }`,
    )
    const { at } = await pageOf(await withTable(), { colour })
    expect(at(1).details['hours (pagerank.mjs)']).toBe('7')
    // The sizes are still those of the built-in, for which an end of the path ranks lowest.
    expect(at(0).radius).toBeLessThan(at(1).radius)
  })

  test('an algorithm comes before an attribute of its name, with a warning', async () => {
    const graph = await withTable()
    const { warnings, at } = await pageOf(graph, { size: 'degree' })
    expect(warnings).toEqual([expect.stringContaining('For the attribute, write DEGREE.')])
    expect(at(0).radius).toBeLessThan(at(1).radius)
    const other = await pageOf(graph, { size: 'DEGREE' })
    expect(other.at(0).radius).toBe(other.at(1).radius)
  })

  const MISTAKES = [
    [{ colour: 'nope' }, /`colour` names "nope", which is neither.*"kind".*pagerank/],
    [{ size: 'kind' }, /`size` needs numbers, and "kind" gives categories/],
    [{ size: 'wcc' }, /`size` needs numbers/],
    [{ size: './absent.mjs' }, /absent\.mjs/],
    [{ label: 'nope' }, /`label` names "nope"/],
    [{ colour: 'bfs' }, /`source`/],
    [{ colour: 'kind', size: 'born', damping: 0.5 }, /`damping`/],
    [{ colour: 'kind', color: 'born' }, /one option/],
    [{ limit: 0 }, /`limit` must be/],
    [{ format: 'png' }, /`format` must be one of html, svg/],
    [{ colours: 'kind' }, /draw has no option "colours"/],
  ]
  test('a mistake is refused, and leaves no file', async () => {
    const graph = await withTable()
    for (const [options, message] of MISTAKES)
      await expect(draw(graph, pathOf('refused.svg'), options)).rejects.toThrow(message)
    expect(readdirSync(scratch.path).filter((name) => name.includes('refused'))).toEqual([])
  })
})

test('ids, labels and attributes stay text in an SVG', async () => {
  const shown = {
    '</text><script>alert(1)</script>': '</text><script>alert(1)</script>',
    '<!-- ]]> &amp; "\'': '<!-- ]]> &amp; "\'',
    'a\u0001\u001b\u0085b': 'a\\u0001\\u001b\\u0085b',
    'a\u2028\u202eb\uffff': 'a\\u2028\\u202eb\\uffff',
    'שלום 😀': 'שלום 😀',
    ['😀'.repeat(9000)]: `${'😀'.repeat(199)}…`,
  }
  const ids = Object.keys(shown)
  const field = (text) => `"${text.replaceAll('"', '""')}"`
  const rows = ids.map((id) => `${field(id)},${field(id)}\n`)
  const vertices = fileWith('odd.csv', `id,<b>&\n${rows.join('')}`)
  const graph = await opened(
    ids.slice(1).map((id) => [ids[0], id]),
    { vertices },
  )
  for (const options of [{}, { label: '<b>&', colour: '<b>&', title: ids[0] + ids[2] }]) {
    const { shapes, elements } = await svgOf(graph, options)
    expect(shapes.map(({ text }) => text).sort()).toEqual(Object.values(shown).sort())
    expect([...new Set(elements.map(({ name }) => name))].sort().join()).toBe(
      'circle,g,path,rect,svg,text,title',
    )
  }
})

test('it reports its progress, and a cancelled picture leaves the old file', async () => {
  const graph = await opened(range(1500).map((i) => [i, (i * i + 1) % 1500]))
  const [path, control, done] = [fileWith('kept.svg', 'old'), new AbortController(), []]
  function onProgress(progress) {
    if (progress.phase === 'laying out' && done.push(progress.done / progress.total) === 2)
      control.abort()
  }
  await expect(draw(graph, path, { signal: control.signal, onProgress })).rejects.toMatchObject({
    code: 'cancelled',
  })
  expect(done[0] < done[1] && done[1] < 1).toBe(true)
  expect(readFileSync(path, 'utf8')).toBe('old')
  expect(readdirSync(scratch.path).filter((name) => name.endsWith('.tmp'))).toEqual([])
  expect((await graph.run('wcc')).summary.components).toBeGreaterThan(0)
})

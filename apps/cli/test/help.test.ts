import { ALGORITHMS, nearestAlgorithm } from '@graphmill/algorithms/internal'
import { asFlag, didYouMean, option } from '@graphmill/runtime/internal'
import { expect, test } from 'vitest'
import { workplace } from './support.js'

const place = workplace({ 'g.csv': 'from,to,minutes\n1,2,5\n', 'v.csv': 'id,name\n1,a\n' })
const oneLine = (text) => text.replace(/\s+/g, ' ')

const SAMPLE = ['sssp', 'leiden', 'closeness']
const explained = process.env.GRAPHMILL_TEST_THOROUGH ? Object.keys(ALGORITHMS) : SAMPLE

test.each(explained)('help %s explains it, with its own options and no others', async (name) => {
  const { about, parameters } = ALGORITHMS[name]
  const { code, stdout } = await place.run(`help ${name}`)
  expect(code).toBe(0)
  expect(oneLine(stdout)).toContain(about)
  const others = Object.values(ALGORITHMS).flatMap((each) => Object.keys(each.parameters))
  for (const each of others)
    expect(RegExp(`^  ${asFlag(option(each))} `, 'm').test(stdout), each).toBe(each in parameters)
})

test('help says where an algorithm runs, and what it must be given', async () => {
  const [sssp, leiden, closeness] = await Promise.all(
    SAMPLE.map(async (name) => oneLine((await place.run(`help run ${name}`)).stdout)),
  )
  expect(sssp).toMatch(/run sssp <graph> --source <id>.*on every engine/)
  expect(leiden).toMatch(/only in memory.*--iterations <n> how many rounds \(default: 2\)/)
  expect(closeness).toContain('The other engines need --samples')
})

test("help run has its options in groups, with the result's first", async () => {
  const groups = (await place.run('help run')).stdout.split('\n\n')
  const titleOf = (flag) => groups.find((each) => each.includes(`\n  ${flag} `)).split('\n')[0]
  expect(groups.find((each) => each.includes('\n  --'))).toMatch(/^Result:/)
  const flags = ['--output', '--source', '--damping', '--engine', '--resume', '--workers']
  expect(new Set(flags.map(titleOf)).size).toBe(flags.length)
})

test.each([
  ['run pagernak g.csv', 'pagerank'],
  ['pagerank g.csv --top 3', 'run pagerank'],
  ['exprot g.csv h.csv', 'export'],
  ['help lieden', 'leiden'],
  ['run wcc g.csv --engine lirga', 'ligra'],
  ['run wcc g.csv --columns form,to', 'from'],
  ['run wcc g.csv --vertices v.csv --label nmae', 'name'],
  ['run wcc g.csv --where minuets>3', 'minutes'],
  ['export g.csv h --output-format graphlm', 'graphml'],
])('%s suggests %s', async (line, meant) => {
  const { code, stderr } = await place.run(line)
  expect(code).toBeGreaterThan(0)
  expect(stderr).toContain(`Did you mean "${meant}"?`)
})

test('an algorithm is found by the names that it has elsewhere', () => {
  const given = ['louvain', 'Dijkstra', 'connected_components', 'PageRank', 'k-core', 'between']
  const meant = ['leiden', 'sssp', 'wcc', 'pagerank', 'kcore', 'betweenness']
  expect(given.map(nearestAlgorithm)).toEqual(meant)
})

test('nothing is suggested for a name that is like none', () => {
  expect(['maxflow', 'x', ''].map(nearestAlgorithm)).toEqual([undefined, undefined, undefined])
  expect(didYouMean('y'.repeat(1e6), ['threads'])).toBe('')
})

import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { LAUNCHERS } from '../../../packages/graphslice/test/mpi/launchers.js'
import { example, workplace } from './support.js'

const EDGES = Array.from({ length: 600 }, (_, i) => `${i % 97} ${(i * i) % 211} ${1 + (i % 7)}\n`)
const RECORDS = new URL('../../../packages/graphslice/test/record-program.mjs', import.meta.url)
const ON_MPI = ['--engine', 'graphslice', '--transport', 'mpi']
/** The rank that has vertex 5 does this in its second round, while the others wait for it. */
const failing = (action) => `export default {
  init: () => 0, combine: 'sum', everyRound: true, rounds: 5,
  apply(value, heard, vertex, { round }) { if (vertex.rank === 5 && round === 2) ${action}; return 1 },
}`

for (const [index, { family, isSkipped, locally }] of LAUNCHERS.entries()) {
  describe.skipIf(isSkipped)(family, () => {
    const place = () =>
      workplace({
        'edges.txt': EDGES.join(''),
        'throws.mjs': failing("throw new Error('no luck')"),
        'exits.mjs': failing('process.exit(0)'),
        'records.ts': `${readFileSync(RECORDS)}\nexport enum Typed { Yes }`,
        'hash.mjs': 'export const hash = (rank) => rank',
      })
    const launcher = locally(3)

    test('gives one summary and one file, from a store or from a share of the text', async () => {
      const { json, start, text } = place()
      const job = (graph) => ['run', example('widest-path.mjs'), graph, '--source', '1', '--output']
      await json('import edges.txt store')
      await json([...job('store'), 'expected.tsv', '--engine', 'ligra'])
      for (const graph of ['store', 'edges.txt']) {
        const args = [...job(graph), `${graph}.tsv`, ...ON_MPI, '--json']
        const { code, stdout, stderr } = await start(args, { launcher }).ended
        expect(code, stderr).toBe(0)
        expect(JSON.parse(stdout)).toMatchObject({ transport: 'mpi', workers: 3 })
        expect(text(`${graph}.tsv`)).toBe(text('expected.tsv'))
      }
    })

    test.runIf(index === 0 || process.env.GRAPHMILL_TEST_THOROUGH)(
      'searches from several sources, with a limit and parents',
      async () => {
        const { json, text } = place()
        const job = 'run sssp edges.txt --source 1 --source 90 --max-distance 6 --parents --output'
        await json(`${job} expected.tsv --verify`)
        await json([...`${job} actual.tsv`.split(' '), ...ON_MPI], { launcher })
        expect(text('actual.tsv')).toBe(text('expected.tsv'))
      },
    )

    test.skipIf(index > 0)('runs TypeScript, with records on a graph that changes', async () => {
      const { json, start, text } = place()
      const job = ['run', 'records.ts', 'edges.txt', '--param', 'changes=true', '--output']
      await json([...job, 'expected.tsv', '--workers', '1'])
      const { code, stderr } = await start([...job, 'out.tsv', ...ON_MPI], { launcher }).ended
      expect(code, stderr).toBe(0)
      expect(text('out.tsv')).toMatch(/^id\tvalue\thalf\tbelow\n/)
      expect(text('out.tsv')).toBe(text('expected.tsv'))
    })

    test.each([
      ['a rank that throws', './throws.mjs', undefined, /error: On rank 2: .*throws.mjs.*no luck/],
      ['a rank that exits', './exits.mjs', undefined, /error: Rank 2 ended before the job did/],
      ['no library', 'wcc', 'libnothing.so', /error: No MPI library could be loaded/],
      [
        "the other family's library",
        'wcc',
        LAUNCHERS[1 - index].library,
        LAUNCHERS[1 - index].isSkipped ? /No MPI library/ : `started by ${family}'s launcher, but`,
      ],
    ])('%s ends the whole job', async (_, algorithm, library, message) => {
      const { start, list } = place()
      const args = ['run', algorithm, 'edges.txt', '--hash', 'hash.mjs', '--output', 'out.tsv']
      const environment = library && { GRAPHMILL_MPI_LIBRARY: library }
      const { code, stderr } = await start([...args, ...ON_MPI], { launcher, environment }).ended
      expect(code).not.toBe(0)
      expect(stderr).toMatch(message)
      expect(list()).not.toContain('out.tsv')
    })
  })
}

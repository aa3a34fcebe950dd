import { readFileSync, realpathSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { LAUNCHERS, NEWER_LAUNCHERS } from '../../../packages/graphslice/test/mpi/launchers.js'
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

/** Counts each vertex's in-edges, and notes the MPI library of each process that does so. */
const TELLING = `import { readFileSync, writeFileSync } from 'node:fs'
export default {
  init() {
    writeFileSync('maps-' + process.pid, (globalThis.maps ??= readFileSync('/proc/self/maps')))
    return 1
  },
  combine: 'sum', everyRound: true, rounds: 1, kind: 'integer', apply: (_, heard) => heard,
}`

const [OPEN_MPI_5, MPICH_5] = NEWER_LAUNCHERS
for (const [{ family, prefix, isSkipped, locally }, file, isNamed] of [
  [OPEN_MPI_5, 'libmpi.so.40'],
  [MPICH_5, 'libmpi.so.12'],
  [MPICH_5, 'libmpi_abi.so.1', true],
]) {
  test.skipIf(isSkipped)(`${family} runs on its own ${file}, and ends well`, async () => {
    const files = { 'edges.txt': '1 2\n1 3\n2 3\n4 3\n3 1\n5 1\n4 5\n2 4\n', 'tell.mjs': TELLING }
    const { start, values, list, text } = workplace(files)
    const library = `${prefix}/lib/${file}`
    // The shell stays between the launcher and Node, as that of npx does.
    const launcher = [...locally(2), 'sh', '-c', '"$@" || exit', 'sh']
    const environment = isNamed && { GRAPHMILL_MPI_LIBRARY: library }
    const args = ['run', './tell.mjs', 'edges.txt', '--output', 'out.tsv', ...ON_MPI]
    const { code, stderr } = await start(args, { launcher, environment }).ended
    expect(code, stderr).toBe(0)
    expect(values('out.tsv')).toEqual({ 1: '2', 2: '1', 3: '3', 4: '1', 5: '1' })
    const loaded = list()
      .filter((name) => name.startsWith('maps-'))
      .map((name) => [...new Set(text(name).match(/\S*\/libmpi\S*/g))])
    expect(loaded).toEqual([[realpathSync(library)], [realpathSync(library)]])
  })
}

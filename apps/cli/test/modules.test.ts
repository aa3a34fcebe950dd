// Users' modules: in TypeScript, and in the traces of their errors.

import { expect, test } from 'vitest'
import { ENGINES } from './shipping/repository.js'
import { example, workplace } from './support.js'

const FILES = {
  'edges.txt': 'a b\nb c\n',
  'package.json': '{ "type": "commonjs" }',
  'step.ts': `export enum Step { Long = 10 }
export function after(hops: number, limit: number): number {
  if (hops > limit) { const far: string = 'too far'; throw new Error(far) }
  return hops + Step.Long
}`,
  'hops.ts': `import { defineProgram, type ProgramContext } from 'graphmill'
import { after } from './step.js'
export default ({ parameters }: ProgramContext) => defineProgram({
  init: (vertex): number => (vertex.isSource ? 0 : Infinity),
  startsActive: (vertex) => vertex.isSource,
  send: (hops: number) => after(hops, parameters.limit as number),
  combine: 'min',
  apply: (own, heard) => Math.min(own, heard),
})`,
  'plain.mjs': `import { defineProgram } from 'graphmill'
export default defineProgram({ init: () => 3, combine: 'min', apply: (own) => own })`,
  'throws.mjs': `function deep() { throw new Error('no') }
export default { init: () => 1, combine: 'min', apply: () => deep() }`,
  'hash.ts': 'export const hash = (rank: number): number => rank',
}
const DEBUG = { environment: { GRAPHMILL_DEBUG: '1' } }
const IS_THOROUGH = process.env.GRAPHMILL_TEST_THOROUGH
const on = (engine) =>
  `edges.txt --source a --threads 2 --engine ${engine}${engine === 'graphslice' ? ' --workers 2 --hash hash.ts' : ''}`

test.each(IS_THOROUGH ? ENGINES : ['graphslice'])(
  'TypeScript runs on the threads of %s, with graphmill not installed',
  async (engine) => {
    const { json, values } = workplace(FILES)
    await json(`run hops.ts ${on(engine)} --param limit=99 --output out.tsv`)
    expect(values('out.tsv')).toEqual({ a: '0', b: '10', c: '20' })
  },
)

test('so does JavaScript that imports its helper for types', async () => {
  const { top } = await workplace(FILES).json(`run plain.mjs ${on('ligra')}`)
  expect(top[0].value).toBe(3)
})

test.runIf(IS_THOROUGH && process.platform === 'linux')(
  'the estimate counts the compiler',
  async () => {
    const { json, measured } = workplace(FILES)
    const job = 'edges.txt --source a --threads 1 --engine vpart'
    const { estimatedBytes, peakBytes } = await measured(`run hops.ts ${job} --param limit=99`)
    expect(estimatedBytes).toBeGreaterThan(peakBytes)
    const plain = await json(`run ${example('widest-path.mjs')} ${job}`)
    expect(estimatedBytes - plain.estimatedBytes).toBeGreaterThan(10 * 2 ** 20)
  },
)

test("an error and its trace have the TypeScript's own columns", async () => {
  const { stderr } = await workplace(FILES).run(`run hops.ts ${on('psw')} --param limit=5`, DEBUG)
  expect(stderr).toContain('error: step.ts, line 3, column 60: too far\n')
  expect(stderr).toMatch(/step\.ts:3:60\)\n.*hops\.ts:6:27\)/)
})

test.each(IS_THOROUGH ? ENGINES : ['vpart'])(
  "on %s, the trace starts with the user's own calls",
  async (engine) => {
    const { stderr } = await workplace(FILES).run(
      `run throws.mjs edges.txt --engine ${engine}`,
      DEBUG,
    )
    expect(stderr).toMatch(
      /no\n +at deep \(.*throws\.mjs:1:25\)\n +at .*apply .*throws\.mjs:2:62\)/,
    )
  },
)

test("a ligra program's columns are in the result", async () => {
  const { json, text } = workplace({
    ...FILES,
    'columns.mjs': `export function ligra({ graph, VertexSubset, edgeMap }) {
      const [parent, hops] = [graph.array(Int32Array, -1), graph.array(Int32Array, -1)]
      edgeMap(graph, VertexSubset.all(graph), {
        update(from, to) { parent[to] = graph.rankOf(from); hops[to] = 1 },
      })
      return { values: graph.array(Int32Array, 7), columns: {
        half: graph.array(Float32Array, 0.5),
        parent: { values: parent, kind: 'vertex' },
        hops: { values: hops, unreachable: -1 },
      } }
    }`,
  })
  await json('run columns.mjs edges.txt --threads 2 --output out.csv')
  expect(text('out.csv')).toBe(
    'id,value,half,parent,hops\na,7,0.5,,Infinity\nb,7,0.5,a,1\nc,7,0.5,b,1\n',
  )
})

test("a class's methods are hooks, and an export that nothing uses gets a warning", async () => {
  const { run, values } = workplace({
    ...FILES,
    'class.mjs': `export default new (class {
      init = () => 1; combine = 'max'; apply = (own, heard) => Math.max(own, heard)
      send(value) { return 2 * value }
      helper() {}
    })()
    export const params = { k: 1 }, graphSlice = {}, vpart = {}, helper = {}`,
  })
  const { stderr } = await run('run class.mjs edges.txt --output out.tsv')
  expect(values('out.tsv')).toEqual({ a: '1', b: '2', c: '4' })
  expect(stderr.match(/exports .*/g)).toEqual([
    'exports graphSlice, which nothing uses. Name it graphslice.',
    'exports params, which nothing uses. Name it parameters.',
    'exports vpart, which nothing uses. vpart runs only the default export.',
  ])
})

import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ProgramModule } from '@graphmill/engine'
import { describeJob } from '@graphmill/engine/internal/checkpoints'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll, expect, test } from 'vitest'

const root = new ScratchFolder()
afterAll(() => root.remove())
let made = 0

const PROGRAM = "export default { init: () => 0, combine: 'min', apply: Math.min }"
const GRAPH = { vertices: 1, edges: 0, directed: true }

function folderWith(files) {
  const folder = join(root.path, `${made++} é`)
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return (name) => join(folder, name)
}

test('a module imports in all the ways that TypeScript allows, and leaves no file', async () => {
  const path = folderWith({
    'package.json': '{ "type": "commonjs" }',
    'real/main.ts': `\uFEFF#!/usr/bin/env node
      import type { VertexProgram } from 'graphmill'
      import { defineProgram, type LigraProgram } from 'graphmill'
      import { createRequire } from 'node:module'
      import double, { Step, late, setLate } from './a.js'
      import * as all from './folder'
      import { plain } from './plain.mjs'
      import settings from './settings.json' with { type: 'json' }
      import dual from 'dual'
      const require = createRequire(import.meta.url)
      const exports: string = "import.meta require('./none.ts')"
      const { lazy } = await import('./lazy.mts')
      setLate()
      export const found = [double(Step.Two), late, all.circle(), plain, settings.k, dual, lazy,
        require('dual'), exports, import.meta.url.endsWith('/real/main.ts')]
      export default defineProgram({ init: () => 0, combine: 'min', apply: Math.min } satisfies VertexProgram)`,
    'real/a.ts': `import { ten } from './folder/index.ts'
      export enum Step { One = 1, Two }
      export let early: Map<1, 2>, { x, y = [1, 2] } = { x: 1 }, late: number
      export const setLate = () => { late = ten }
      export default <T extends number>(x: T) => 2 * x`,
    'real/folder/index.ts': `import { Step } from '../a'
      export const ten = 10, circle = () => Step.One`,
    'real/lazy.mts': 'export const lazy = 7 as const',
    'real/plain.mjs': 'export const plain = 5',
    'real/settings.json': '{ "k": 6 }',
    'real/node_modules/dual/package.json':
      '{ "exports": { "import": "./a.mjs", "require": "./a.cjs" } }',
    'real/node_modules/dual/a.mjs': "export default 'imported'",
    'real/node_modules/dual/a.cjs': "module.exports = 'required'",
  })
  symlinkSync(path('real/main.ts'), path('link.ts'))
  const before = readdirSync(path(''), { recursive: true })
  const { exports } = await ProgramModule.load(path('link.ts'))
  const text = "import.meta require('./none.ts')"
  expect(exports.found).toEqual([4, 10, 1, 5, 6, 'imported', 7, 'required', text, true])
  expect(readdirSync(path(''), { recursive: true })).toEqual(before)
})

test.each([
  ['const a: number = 1\nconst b: = 2', /main\.ts, line 2, column 10: SyntaxError: Unexpected/],
  ['let a: number = 1\nlet b: number, a = 2', /main\.ts, line 2, column 16: SyntaxError: .*'a'/],
  ["import { f } from './b.js'; const a: number = f(1)", /b\.ts, line 2, column 42: no$/],
  [
    "\nimport { g } from './b.js'; const a: number = (g as any).x.y",
    /line 2, column 60: TypeError/,
  ],
  ["\nimport { h } from './b.js'\nh()", /line 2, .*\.\/b\.js has no export named h/],
  ["import h from './b.js'\nh()", /line 1, .*has no export named default/],
  ["\n\nimport './none.js'", /main\.ts, line 3, .*Cannot find module/],
])('%j is an error at its own place', async (text, message) => {
  const helper = "export const g = 1\nexport function f(_: number): 1 { throw (new Error('no')) }"
  const path = folderWith({ 'main.ts': `${text}\n${PROGRAM}`, 'b.ts': helper })
  await expect(ProgramModule.load(path('main.ts'))).rejects.toThrow(message)
})

test('a change to an imported file is noticed, and makes another job for checkpoints', async () => {
  const main = `import { k } from './k.ts'\nexport const parameters = { k: 0 * k }\n${PROGRAM}`
  const paths = [1, 1, 2].map((k) =>
    folderWith({ 'main.ts': main, 'k.ts': `export const k = ${k}` }),
  )
  const modules = await Promise.all(paths.map((path) => ProgramModule.load(path('main.ts'))))
  const [first, same, other] = modules.map((module) => describeJob(module.job(GRAPH)))
  expect(same).toBe(first)
  expect(other).not.toBe(first)
  writeFileSync(paths[0]('k.ts'), 'export const k = 3')
  await expect(ProgramModule.load(paths[0]('main.ts'))).rejects.toThrow(/k.ts has changed since/)
})

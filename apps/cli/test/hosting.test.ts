// Processes and scripts that are not set up as graphmill expects.

import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { ENGINES } from './shipping/repository.js'
import { example, workplace } from './support.js'

const LIBRARY = fileURLToPath(new URL('../dist/index.js', import.meta.url))

test.each(ENGINES)('%s runs where code may not be generated from strings', async (engine) => {
  const place = workplace({ 'g.txt': 'a b 5\nb c 2\na c 1\nc d 4\n' })
  const environment = {
    NODE_OPTIONS: '--disallow-code-generation-from-strings',
    GRAPHMILL_LOOPS: 'javascript',
  }
  const run = (algorithm, ...more) =>
    place.json(
      ['run', algorithm, 'g.txt', '--engine', engine, '--threads', '2', '--source', 'a', ...more],
      { environment },
    )
  expect(await run('sssp', '--target', 'd', '--verify')).toMatchObject({ path: ['a', 'c', 'd'] })
  expect((await run(example('widest-path.mjs'))).top).toContainEqual({ id: 'd', value: 2 })
})

test.each([
  ['esm', 'mjs'],
  ['cjs', 'cjs'],
])(
  'a script that has graphmill inlined as %s is told to leave it external',
  async (format, extension) => {
    const { folder } = workplace({
      'script.mjs': `import { run } from ${JSON.stringify(LIBRARY)}
      run([[1, 2]], 'wcc').catch((error) => console.log(error.code, error.message))`,
    })
    const outfile = join(folder, `bundle.${extension}`)
    const options = {
      bundle: true,
      platform: 'node',
      external: ['koffi', 'canvas'],
      logLevel: 'error',
    }
    await build({ ...options, entryPoints: [join(folder, 'script.mjs')], format, outfile })
    const { stdout } = await promisify(execFile)(process.execPath, [outfile])
    expect(stdout).toMatch(/^usage A bundler has inlined graphmill.*external/)
  },
)

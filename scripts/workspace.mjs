// The root's npm scripts. Each sets up what it needs first.
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { build, bundleWithTypes, install, root, run, typecheck } from './setup.mjs'

const [task, ...args] = process.argv.slice(2)

const tasks = {
  build,
  test() {
    build()
    run('vitest', ['run', ...args])
  },
  lint() {
    install()
    run('biome', ['check', '--error-on-warnings', ...args])
  },
  format() {
    install()
    run('biome', ['check', '--write', ...args])
  },
  typecheck,
  /** For `npm pack`, and for an install from git. */
  bundle: bundleWithTypes,
  tarballs() {
    const folder = resolve(process.env.INIT_CWD ?? '', args[0] ?? 'tarballs')
    build()
    typecheck()
    run(
      'pnpm',
      ['--filter', '@graphmill/*', 'pack', '--pack-destination', folder],
      ['ignore', 'ignore', 2],
    )
    console.error(`Wrote each package's tarball to ${folder}.`)
  },
  /** Changesets does not see the root, which takes the version of the rest. */
  bump() {
    install()
    run('changeset', ['version'])
    const read = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'))
    const manifest = { ...read('.'), version: read('apps/cli').version }
    writeFileSync(join(root, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`)
  },
}

tasks[task]()

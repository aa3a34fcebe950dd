// The root package: the command and the library, with the siblings inlined from their sources.

import { readdirSync } from 'node:fs'
import { basename } from 'node:path'
import { assemble } from './scripts/assemble.mjs'
import { bundlePage } from './scripts/bundle-page.mjs'
import { joinChunks } from './scripts/join-chunks.mjs'
import { packageBuild } from './tsup.base.js'

const LOADED_BY_NAME =
  /-tasks\.ts$|^(runtime-worker|signal-watcher|peak-memory-probe|seasoned-team)\.ts$/

const entries = readdirSync('packages').flatMap((name) =>
  readdirSync(`packages/${name}/src`)
    .filter((file) => LOADED_BY_NAME.test(file))
    .map((file) => `packages/${name}/src/${file}`),
)
entries.push('apps/cli/src/main.ts', 'apps/cli/src/index.ts')

export default {
  ...packageBuild(),
  entry: Object.fromEntries(entries.map((path) => [basename(path, '.ts'), path])),
  // The `typecheck` task checks the source.
  dts: {
    entry: 'apps/cli/src/index.ts',
    compilerOptions: { noCheck: true },
    banner: '/// <reference types="node" />',
  },
  publicDir: 'packages/bench/programs',
  external: ['koffi'],
  sourcemap: false,
  async onSuccess() {
    await joinChunks('dist', entries)
    for (const name of readdirSync('packages')) await assemble(`packages/${name}`, 'dist')
    await bundlePage('packages/draw', 'dist')
  },
}

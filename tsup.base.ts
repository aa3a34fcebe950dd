import { readdirSync } from 'node:fs'
import type { Options } from 'tsup'
import { assemble } from './scripts/assemble.mjs'
import { bundlePage } from './scripts/bundle-page.mjs'
import { joinChunks } from './scripts/join-chunks.mjs'

/** With fewer, joining a package's chunks is not worth its time. */
const MANY_FILES = 80

/** esbuild makes each top-level constant a `var`, which V8 then loads and checks at every use. */
const keepConstants = {
  name: 'keep-constants',
  renderChunk: (code: string) => ({
    code: code.replace(/^var (?=\[?[A-Z][A-Z\d_]+( = |, [A-Z]))/gm, 'const '),
  }),
}

/**
 * Entries that workers load, and compiled loops, are found beside the entry that names them, so
 * their file names are unique across the workspace. Declarations come from `tsc`, in `npm run typecheck`.
 */
export function packageBuild(...entry: string[]): Options {
  return {
    entry,
    format: 'esm',
    target: 'node20',
    removeNodeProtocol: false,
    sourcemap: true,
    clean: true,
    plugins: [keepConstants],
    async onSuccess() {
      if (readdirSync('dist').length > MANY_FILES) await joinChunks('dist', entry)
      await assemble('.', 'dist')
      await bundlePage('.', 'dist')
    },
  }
}

// esbuild cuts a chunk for each set of lazy modules that share code, even if that code is always loaded
// by then. Every further file slows the start and is held open meanwhile, so Rollup joins them again.
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { basename, resolve } from 'node:path'

/** `entries` are the sources that the files in `folder` were built from. */
export async function joinChunks(folder, entries) {
  const { rollup } = await import('rollup')
  const mapOf = (file) => `${file}.map`
  const input = entries.map((entry) => resolve(folder, `${basename(entry, '.ts')}.js`))
  const sourcemap = existsSync(mapOf(input[0]))
  const load = (file) => ({
    code: readFileSync(file, 'utf8'),
    map: sourcemap ? readFileSync(mapOf(file), 'utf8') : undefined,
  })
  const bundle = await rollup({
    input,
    external: (name) => !name.startsWith('.') && !name.startsWith(resolve(folder)),
    preserveEntrySignatures: 'strict',
    treeshake: false,
    plugins: [{ name: 'with-maps', load }],
  })
  for (const file of bundle.cache.modules.map(({ id }) => id))
    for (const path of [file, mapOf(file)]) rmSync(path, { force: true })
  await bundle.write({
    dir: folder,
    sourcemap,
    chunkFileNames: 'chunk-[hash].js',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
  })
}

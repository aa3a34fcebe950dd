// Compiles a package's hot loops, in src/assembly, from AssemblyScript to WebAssembly.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'

const OPTIONS = [
  '-O3',
  '--runtime',
  'stub',
  '--noAssert',
  '--debug',
  '--importMemory',
  '--noExportMemory',
]
const SHARED = ['--sharedMemory', '--maximumMemory', '65536', '--enable', 'threads,simd']
/** Binaryen cannot translate these to JavaScript. */
const PLAIN = ['--disable', 'bulk-memory,nontrapping-f2i']
/** These have general loops, written by hand, which stand in for their compiled ones. */
const WITHOUT_TRANSLATION = ['ligra', 'vpart']

async function compile(entry, options) {
  const { default: asc } = await import('assemblyscript/asc')
  let binary
  const { error, stderr } = await asc.main([entry, '--outFile', 'out', ...OPTIONS, ...options], {
    // The linter cannot parse a decorator on a function, so the sources have it in a comment.
    readFile: (name, folder) =>
      existsSync(resolve(folder, name))
        ? readFileSync(resolve(folder, name), 'utf8').replace(/ @inline \*\/\n/g, ' */ @inline\n')
        : null,
    writeFile(_, contents) {
      binary = contents
    },
  })
  if (error) throw new Error(`${stderr}`, { cause: error })
  return binary
}

/** The same loops as JavaScript, for a process that cannot have a WebAssembly memory. */
async function translate(entry) {
  const { default: binaryen } = await import('assemblyscript/binaryen')
  const module = binaryen.readBinary(await compile(entry, PLAIN))
  module.setFeatures(binaryen.Features.SignExt | binaryen.Features.MutableGlobals)
  const text = module.emitAsmjs()
  // What follows would make one instance, on a memory of its own.
  return `${text.slice(0, text.indexOf('var memasmFunc'))}module.exports = asmFunc\n`.replace(
    /^import .*\n/gm,
    '',
  )
}

/** Writes NAME.wasm and NAME-loops.cjs, if the package in this folder has such loops. */
export async function assemble(folder, outputFolder) {
  const entry = join(folder, 'src', 'assembly', 'index.ts')
  if (!existsSync(entry)) return
  const name = basename(resolve(folder))
  mkdirSync(outputFolder, { recursive: true })
  writeFileSync(join(outputFolder, `${name}.wasm`), await compile(entry, SHARED))
  if (!WITHOUT_TRANSLATION.includes(name))
    writeFileSync(join(outputFolder, `${name}-loops.cjs`), await translate(entry))
}

// Runs compiled files on this thread. Node's own loader is asked only for what they import from outside.

import Module from 'node:module'
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import { type Compiled, type CompiledFile, GIVEN, type Import, type Position } from './compiled.js'

type Exports = Record<string, unknown>
type Importer = (specifier: string) => Promise<Exports>

const PACKAGE = 'graphmill'
const identity = (program: unknown) => program
/** What a program needs of the package only gives it its types, and is not worth loading the library. */
const HELPERS: Exports = { defineProgram: identity, defineSliceProgram: identity }

/** By URL, for stack traces. */
const known = new Map<string, CompiledFile>()

export const compiledUrls = () => [...known.keys()]

/** The column of the source from which one of the code came. */
export function sourceColumn(url: string, [line, column]: Position): number {
  const tokens = known.get(url)?.columns[line - 1] ?? []
  const at = tokens.findLastIndex((start, at) => at % 2 === 0 && start < column)
  return at < 0 ? column : tokens[at + 1] + 1
}

/** Makes an error look as if it had been thrown at a place in a file. */
function thrownAt(error: Error, url: string, [line, column]: Position): Error {
  const stack = `${error.name}: ${error.message}\n    at ${url}:${line}:${column}`
  return Object.assign(error, { stack })
}

/** Only a CommonJS module can be made from text, and its `import()` resolves as an ES module's does. */
function importerAt(url: string): Importer {
  const path = fileURLToPath(url)
  const module = new Module(path) as Module & { _compile(code: string, path: string): void }
  module._compile('module.exports = (specifier) => import(specifier)', path)
  return module.exports
}

/** The copy beside the user's file, else the one that is running. */
async function importPackage(importer: Importer, names: string[]): Promise<Exports> {
  if (names.length > 0 && names.every((name) => name in HELPERS)) return HELPERS
  const orElse = (next: () => Exports | Promise<Exports>) => (error: NodeJS.ErrnoException) =>
    error.code === 'ERR_MODULE_NOT_FOUND' ? next() : Promise.reject(error)
  return importer(PACKAGE)
    .catch(orElse(() => import(PACKAGE)))
    .catch(orElse(() => HELPERS))
}

/** Without the mark, compiled code would take it for a CommonJS module's exports. */
const marked = <T extends object>(exports: T) =>
  Object.defineProperty(exports, '__esModule', { value: true, configurable: true })

function liveCopy(namespace: Exports): Exports {
  const copy = {}
  for (const name of Object.keys(namespace))
    if (name !== '__esModule')
      Object.defineProperty(copy, name, { get: () => namespace[name], enumerable: true })
  return marked(copy)
}

function bodyOf({ url, code, mistake }: CompiledFile): (...given: unknown[]) => Promise<void> {
  if (mistake) throw thrownAt(new SyntaxError(mistake.message), url, mistake.at)
  try {
    const text = `(async function (${Object.values(GIVEN)}) {\n${code}\n})`
    return new Script(text, { filename: url, lineOffset: -1 }).runInThisContext()
  } catch (error) {
    // Node starts the stack with the place, the line's text, and a caret under it.
    const [, line = 1, indent = ''] = /^.*:(\d+)\n.*\n(\s*(?=\^))?/.exec(Object(error).stack) ?? []
    throw thrownAt(error as Error, url, [Number(line), indent.length + 1])
  }
}

/** Returns the first file's exports. */
export function evaluate(files: Compiled): Promise<Exports> {
  for (const file of files) known.set(file.url, file)
  const started = new Map<string, Exports>()

  async function run(file: CompiledFile): Promise<Exports> {
    const { url, imports } = file
    const earlier = started.get(url)
    if (earlier) return earlier
    const exports = marked({})
    started.set(url, exports)
    const body = bodyOf(file)
    const importer = importerAt(url)
    const find = (specifier: string) => imports.find((each) => each.specifier === specifier)

    async function load(specifier: string): Promise<Exports> {
      const own = files.find((each) => each.url === find(specifier)?.url)
      if (own) return run(own)
      if (specifier !== PACKAGE) return liveCopy(await importer(specifier))
      return liveCopy(await importPackage(importer, find(specifier)?.names ?? []))
    }

    async function link({ specifier, url: from, names, at }: Import): Promise<Exports> {
      const loaded = await load(specifier).catch((error) => {
        const isUnplaced = error instanceof Error && !from && !error.stack?.includes(url)
        throw isUnplaced && ('code' in error || error instanceof SyntaxError)
          ? thrownAt(error, url, at)
          : error
      })
      // In a circle of imports, or with `export let`, it has yet to be assigned.
      const code = files.find((each) => each.url === from)?.code ?? ''
      const isDeclared = (name: string) =>
        code
          .split(`${GIVEN.exports}.${name}`)
          .slice(1)
          .some((rest) => !/^[\w$]/.test(rest))
      const missing = names.find((name) => !(name in loaded || isDeclared(name)))
      if (missing === undefined) return loaded
      throw thrownAt(new SyntaxError(`${specifier} has no export named ${missing}`), url, at)
    }

    const linked = new Map<string, Exports>()
    for (const each of imports) if (!each.isDynamic) linked.set(each.specifier, await link(each))
    const filename = fileURLToPath(url)
    const meta = { url, filename, dirname: dirname(filename) }
    await body((specifier: string) => linked.get(specifier) ?? marked(load(specifier)), exports, {
      meta,
    })
    return exports
  }

  return run(files[0])
}

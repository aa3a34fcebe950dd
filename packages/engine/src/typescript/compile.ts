// Strips the types from a module and from those that it imports. They become the bodies of functions,
// since Node 20 can load other ES modules only through a loader thread for each of ours.

import { readFileSync, realpathSync, statSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { crc32 } from 'node:zlib'
import { withFileErrors } from '@graphmill/runtime/internal'
import { decode } from '@jridgewell/sourcemap-codec'
import { transform } from 'sucrase'
// @ts-expect-error: its types are in another folder
import { parse } from 'sucrase/dist/parser/index.js'
import type { File } from 'sucrase/dist/types/parser/index.js'
import { type Compiled, type CompiledFile, GIVEN, type Import } from './compiled.js'

/** While sucrase works, the source's own uses of the two words that it writes are spelt with these. */
const DISGUISES = { require: 'requirǝ', exports: 'ǝxports' }
const IMPORT = /(?:var (_[\w$]+) = |(\(\) => _interop\w+\())?\$import\((?:(['"])(.*?)\3\))?/g

const realUrlOf = (url: URL) => pathToFileURL(realpathSync(url)).href

export function compile(url: string): Compiled {
  const urls = new Set([realUrlOf(new URL(url))])
  const files = []
  for (const each of urls) {
    const file = compileFile(each)
    for (const { url } of file.imports) if (url) urls.add(url)
    files.push(file)
  }
  return files
}

function compileFile(url: string): CompiledFile {
  const bytes = withFileErrors('read', url, () => readFileSync(new URL(url)))
  const file = { url, checksum: crc32(bytes), code: '', imports: [], columns: [] }
  const text = new TextDecoder().decode(bytes)
  if (url.endsWith('.json'))
    return { ...file, code: `${GIVEN.exports}.default = JSON.parse(${JSON.stringify(text)})` }
  try {
    return { ...file, ...translate(text, url) }
  } catch (error) {
    const { loc, message } = Object(error)
    if (!loc) throw error
    const reason = undisguised(message).replace(/^Error transforming .*?: | \(\d+:\d+\)$/g, '')
    return { ...file, mistake: { message: reason, at: [loc.line, loc.column] } }
  }
}

function respelt(text: string, words: Record<keyof typeof DISGUISES, string>): string {
  return text.replace(/\b(require|exports)\b/g, (word) => words[word as keyof typeof DISGUISES])
}

const undisguised = (text: string) =>
  text.replaceAll(DISGUISES.require, 'require').replaceAll(DISGUISES.exports, 'exports')

/** Of `export const a = 1, b = 2`, sucrase would export only the first. */
function withSingleExports(text: string): string {
  const { tokens }: File = parse(text, false, true, false)
  const wordAt = (at: number) => text.slice(tokens[at].start, tokens[at].end)
  let [single, copied] = ['', 0]
  for (let first = 0; first + 2 < tokens.length; first++) {
    if (wordAt(first) !== 'export' || !/^(const|let|var)$/.test(wordAt(first + 1))) continue
    for (let at = first + 2; ; at++) {
      for (let depth = 0; at === first + 2 || depth > 0 || wordAt(at - 1) === ','; at++)
        depth += Number(/^(\[|\$?\{)$/.test(wordAt(at))) - Number(/^[\]}]$/.test(wordAt(at)))
      while (tokens[at].isType) at++
      if (wordAt(at) === '=') at = tokens[at].rhsEndIndex ?? at
      if (wordAt(at) !== ',') break
      single += `${text.slice(copied, tokens[at].start)};export ${wordAt(first + 1)} `
      copied = tokens[at].end
    }
  }
  return single + text.slice(copied)
}

function translate(text: string, url: string) {
  const { code, sourceMap } = transform(
    respelt(withSingleExports(text.replace(/^#!/, '//')), DISGUISES),
    {
      transforms: ['typescript', 'imports'],
      disableESTransforms: true,
      filePath: 'module.ts',
      sourceMapOptions: { compiledFilename: 'module.js' },
    },
  )
  const tokens = decode(sourceMap?.mappings ?? '')
  const lines = undisguised(respelt(code, GIVEN))
    .split('\n')
    .map((line, index) =>
      line.replace(/\bimport(?=\.meta\b)/g, (word, column) =>
        tokens[index]?.some(([start]) => start === column) ? GIVEN.import : word,
      ),
    )
  const columns = tokens.map((line) => line.flatMap(([start, , , source = 0]) => [start, source]))
  return { code: lines.join('\n'), imports: importsIn(lines, url), columns }
}

function importsIn(lines: string[], parent: string): Import[] {
  const code = lines.join('\n')
  const namesAfter = (variable: string) => {
    const uses = code.matchAll(new RegExp(`(?<![\\w$])${variable}(?:\\.([\\w$]+)|\\))`, 'g'))
    const names = [...uses].map(({ 1: name, index }) =>
      code.endsWith('_interopRequireDefault(', index) ? 'default' : name,
    )
    return [...new Set(names)].filter(Boolean)
  }
  return lines.flatMap((line, index) =>
    [...line.matchAll(IMPORT)]
      .filter((match) => match[4] !== undefined)
      .map(({ 1: variable, 2: dynamic, 4: specifier, index: column }) => ({
        specifier,
        url: ownFile(specifier, parent),
        isDynamic: dynamic !== undefined,
        names: variable ? namesAfter(variable) : [],
        at: [index + 1, column + 1],
      })),
  )
}

/** As TypeScript finds it: `./a.js` and `./a` may stand for `./a.ts`. */
function ownFile(specifier: string, parent: string): string | undefined {
  if (!/^(\.\.?(\/|$)|\/|file:)/.test(specifier)) return undefined
  const { href } = new URL(specifier, parent)
  const found = (
    /\.([cm]?[jt]s|json)$/.test(href)
      ? [href.replace(/\.([cm]?)js$/, '.$1ts')]
      : [`${href}.ts`, `${href}/index.ts`]
  )
    .map((url) => new URL(url))
    .find((url) => statSync(url, { throwIfNoEntry: false })?.isFile())
  return found && realUrlOf(found)
}

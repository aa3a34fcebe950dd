// What programs and scripts may rely on. Lines may be added to the snapshots, but none taken away.

import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { workplace } from '../support.js'
import { PACKAGES, ROOT } from './repository.js'

const COMMANDS = [
  'run',
  'neighbours',
  'path',
  'import',
  'info',
  'export',
  'draw',
  'update',
  'check',
  'generate',
  'bench',
]

const entries = PACKAGES.flatMap(({ name, folder, manifest }) =>
  Object.entries(manifest.exports)
    .filter(([subpath]) => !subpath.startsWith('./internal'))
    .map(([subpath, { default: built }]) => ({
      title: name === 'cli' ? 'graphmill' : `${manifest.name}${subpath.slice(1)}`,
      path: join(ROOT, folder, built.replace(/dist(.*)\.js/, 'src$1.ts')),
    })),
)
const { options } = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.json'), {}, ts.sys)
const program = ts.createProgram(
  entries.map(({ path }) => path),
  options,
)
const checker = program.getTypeChecker()

const exportsOf = ({ path }) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
    .map((symbol) => ({
      name: symbol.name,
      symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    }))

const FORMAT =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope
const spelled = (type, flags = FORMAT) => checker.typeToString(type, undefined, flags)

/** A function's signatures, a type's members, or what an alias stands for. */
function linesOf({ name, symbol }) {
  if (symbol.flags & ts.SymbolFlags.Function)
    return checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .map((signature) => name + checker.signatureToString(signature, undefined, FORMAT))
  const type = checker.getDeclaredTypeOfSymbol(symbol)
  if (symbol.flags & ts.SymbolFlags.TypeAlias)
    return [`${name} = ${spelled(type, FORMAT | ts.TypeFormatFlags.InTypeAlias)}`]
  return membersOf(name, type, BY_ALGORITHM.includes(name))
}

/** These are derived, so their members are spelled out. */
const BY_ALGORITHM = ['AlgorithmOptions', 'Summaries']

function membersOf(name, type, isNested) {
  return checker.getPropertiesOfType(type).flatMap((member) => {
    const mark = member.flags & ts.SymbolFlags.Optional ? '?' : ''
    const path = `${name}.${member.name.replace(/^__@(\w+)@\d+$/, '[$1]')}${mark}`
    const own = checker.getTypeOfSymbol(member)
    return isNested ? [path, ...membersOf(path, own)] : `${path}: ${spelled(own)}`
  })
}

/** The options and results that its signatures name, though it does not export them. */
function typesBehindLibrary() {
  const named = /^(Changes|(Import|Update|Save|Export|Bench)Options)$/
  return program
    .getSourceFiles()
    .filter(({ fileName }) => /runner\/src\/library\/|bench\/src\/options/.test(fileName))
    .flatMap(({ statements }) => statements.filter((each) => named.test(each.name?.text)))
    .map(({ name }) => ({ name: name.text, symbol: checker.getSymbolAtLocation(name) }))
}

test("the library's exports are those of the snapshot", async () => {
  const exported = exportsOf(entries[0])
  const lines = [...new Set([...exported, ...typesBehindLibrary()].flatMap(linesOf))].sort()
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('surface/library.txt')
})

test("the packages' exports are those of the snapshot", async () => {
  const lines = entries
    .slice(1)
    .flatMap((entry) => exportsOf(entry).map(({ name }) => `${entry.title} ${name}\n`))
  await expect(lines.sort().join('')).toMatchFileSnapshot('surface/packages.txt')
})

test('each export has a doc comment', () => {
  const bare = entries.flatMap((entry) =>
    exportsOf(entry)
      .filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0)
      .map(({ name }) => `${entry.title} ${name}`),
  )
  expect(bare).toEqual([])
})

test("the command's flags are those of the snapshot", async () => {
  const place = workplace()
  const lines = []
  const listed = (await place.run('help')).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)
  expect([...listed].map(([, name]) => name)).toEqual(COMMANDS)
  for (const command of COMMANDS) {
    const { stdout } = await place.run([command, '--help'])
    lines.push(/^Usage: graphmill (.*)/.exec(stdout)[1])
    for (const [, flag] of stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+(?: <[^>]+>)?)/gm))
      lines.push(`${command} ${flag}`)
    for (const [, choices] of stdout.matchAll(/choices:\s+((?:"[^"]+",?\s*)+)/g))
      for (const [choice] of choices.matchAll(/"[^"]+"/g)) lines.push(`${command} takes ${choice}`)
  }
  await expect(`${[...new Set(lines)].sort().join('\n')}\n`).toMatchFileSnapshot(
    'surface/flags.txt',
  )
})

import { cpSync, mkdirSync, readdirSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { workplace } from '../support.js'
import { folderFor, runScript, shell } from './examples.js'
import { COMMAND, followPage } from './follow-page.js'
import { blocksOf, PACKAGES, PAGES, ROOT, textOf } from './repository.js'

const GRAPHMILL = `"${process.execPath}" "${join(ROOT, 'apps/cli/dist/main.js')}"`

/** These are followed from top to bottom in one folder, and print what they show. */
const FOLLOWED = [
  'README.md',
  ...[
    ...['algorithms', 'attributes', 'commands', 'documents', 'engine-programs', 'engines'],
    ...['formats', 'parts', 'programs', 'questions', 'reliability', 'tables', 'updates'],
  ].map((name) => `docs/${name}.md`),
]
const TUTORIAL = 'docs/tutorial.md'

const { folder: project } = workplace()
mkdirSync(join(project, 'node_modules', '@graphmill'), { recursive: true })
for (const [name, folder] of [
  ['graphmill', 'apps/cli'],
  ['graphology', 'apps/cli/node_modules/graphology'],
  ...PACKAGES.map((each) => [each.manifest.name, each.folder]),
])
  symlinkSync(realpathSync(join(ROOT, folder)), join(project, 'node_modules', name), 'junction')

const SOURCES = ['examples', ...PACKAGES.map(({ folder }) => join(folder, 'src'))].flatMap(
  (folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => textOf(folder, file)),
)

/** Benchmarks, clusters and installing have tests of their own. */
const commandsOf = (block) =>
  block.split('\n').filter((line) => COMMAND.test(line) && !/graphmill bench|mpirun/.test(line))

test.each(FOLLOWED)('the commands of %s print what it shows', async (page) => {
  await followPage(page, GRAPHMILL, await folderFor(blocksOf(page, 'sh').join(''), project))
})

test('the tutorial needs only the examples, and prints what it shows', async () => {
  const folder = join(project, 'tutorial')
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true })
  await followPage(TUTORIAL, GRAPHMILL, folder)
})

describe.each(PAGES.filter((page) => page !== TUTORIAL))('%s', (page) => {
  for (const [index, code] of blocksOf(page, 'js').entries())
    test(`script ${index + 1} runs`, async () => {
      const isProgram = /^export (default|\w+ (ligra|psw|bishard|graphslice)\b)/m.test(code)
      const graph = code.includes('attributes:')
        ? 'examples/ferries.csv --columns from,to,minutes --vertices examples/ports.csv'
        : 'kitchen.csv --source wheat'
      const printed = isProgram
        ? await runScript(code, project, `sh -c '${GRAPHMILL} run ./$0 ${graph}'`)
        : await runScript(code, project)
      expect(printed).not.toBe('')
    })

  const blocks = FOLLOWED.includes(page) ? [] : blocksOf(page, 'sh').map(commandsOf)
  for (const [index, lines] of blocks.filter(({ length }) => length > 0).entries())
    test(`commands ${index + 1} run`, async () => {
      const folder = await folderFor(lines.join('\n'), project)
      for (const line of lines)
        expect(
          await shell(`exec 2>&1; ${line.replace(COMMAND, `${GRAPHMILL} `)}`, folder),
        ).not.toBe('')
    })

  for (const [index, code] of blocksOf(page, 'ts').entries())
    test(`excerpt ${index + 1} is from the source`, () => {
      const pieces = code.split(/^ *\/\/ …\n/m).map((piece) => piece.trim())
      expect(SOURCES.some((text) => pieces.every((piece) => text.includes(piece)))).toBe(true)
    })

  test('has no code in a language that is not run', () => {
    for (const language of ['javascript', 'typescript', 'bash'])
      expect(blocksOf(page, language)).toEqual([])
  })
})

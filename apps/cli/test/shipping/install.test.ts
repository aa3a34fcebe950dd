// The packages as users get them, outside the checkout. It needs the registry, so it must be asked for.

import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import { publint } from 'publint'
import { beforeAll, describe, expect, test } from 'vitest'
import { workplace } from '../support.js'
import { folderFor, runScript, shell } from './examples.js'
import { blocksOf, ENGINES, manifestOf, PACKAGES, ROOT } from './repository.js'

const INSTALL =
  'NODE_EXTRA_CA_CERTS="$GRAPHMILL_TEST_CA_CERTS" npm install --no-audit --no-fund --prefer-offline'
const CURRENT_NODE = 'node@26'
const SETUP_MS = 600_000

const { folder } = workplace()
const { version } = manifestOf('.')
const tarballOf = (name) =>
  join(folder, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`)

async function projectWith(name, ...packages) {
  const project = join(folder, name)
  mkdirSync(project)
  writeFileSync(join(project, 'package.json'), '{}')
  await shell(`${INSTALL} ${packages.map((each) => `"${each}"`).join(' ')}`, project)
  return project
}

/** A git repository with the files of this checkout as they are now. */
async function snapshot() {
  const repository = join(folder, 'repository')
  const listed = await shell('git ls-files -z --cached --others --exclude-standard', ROOT)
  for (const file of listed.split('\0'))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file))
  const author = '-c user.name=test -c user.email=test@example.invalid'
  await shell(`git init -q && git add . && git ${author} commit -qm snapshot`, repository)
  return repository
}

const ON_EVERY_ENGINE = `
import { open } from 'graphmill'
const graph = await open('kitchen.csv', { threads: 2 })
for (const engine of ${JSON.stringify(ENGINES)}) {
  const options = { engine, source: 'wheat', ...(engine === 'graphslice' && { workers: 2 }) }
  const [builtIn, own] = [await graph.run('bfs', options), await graph.run('./widest-path.mjs', options)]
  console.log(builtIn.engine, builtIn.get('dough'), own.get('dough'))
}
const typed = await graph.run('./examples/influence.ts', { source: 'wheat' })
console.log(typed.get('dough'))
await (await graph.run('wcc')).save('wcc.parquet')
console.log((await graph.draw('kitchen.html')).drawn.vertices)`

async function expectToWork(project, node = process.execPath) {
  const printed = await runScript(ON_EVERY_ENGINE, project, `"${node}"`)
  expect(printed).toBe(`${ENGINES.map((engine) => `${engine} 2 15\n`).join('')}0.25\n30\n`)
  const graph = 'node_modules/graphmill/examples/kitchen.csv'
  const page = await shell(
    `"${node}" node_modules/.bin/graphmill draw ${graph} - --output-format html`,
    project,
  )
  expect(page).toMatch(/This script includes:.*\nsigma \d.*Permission is hereby granted/s)
  for (const [index, engine] of ENGINES.entries()) {
    const viaNpx = node === process.execPath && index === 0
    const command = viaNpx ? 'npx --no -- ' : `"${node}" node_modules/.bin/`
    const line = `graphmill run bfs ${graph} --source wheat --target dough --threads 2 --engine ${engine} --json`
    const answer = JSON.parse(await shell(`${command}${line}`, project))
    expect(answer).toMatchObject({ engine, threads: 2, path: ['wheat', 'flour', 'dough'] })
    if (engine === 'ligra') expect(answer.loops).toBe('webassembly')
  }
}

describe.skipIf(!process.env.GRAPHMILL_TEST_INSTALL)('installed', () => {
  const places = {}
  beforeAll(async () => {
    places.cloned = await projectWith('cloned', `git+${pathToFileURL(await snapshot())}`)
    await shell(`npm run tarballs -- "${folder}"`, ROOT)
    // What came from git was built and packed by npm, so a second build would give the same files.
    if (process.env.GRAPHMILL_TEST_THOROUGH)
      await shell(`npm pack --pack-destination "${folder}"`, ROOT)
    else {
      cpSync(join(places.cloned, 'node_modules', 'graphmill'), join(folder, 'package'), {
        recursive: true,
      })
      await shell(`tar -czf "${tarballOf('graphmill')}" package`, folder)
    }
    places.packed = await projectWith(
      'packed',
      tarballOf('graphmill'),
      'typescript@5.9',
      'graphology',
      'graphology-types',
      CURRENT_NODE,
    )
  }, SETUP_MS)

  test('from the tarball, the command and the library run on every engine', () =>
    expectToWork(places.packed, process.execPath))

  test('and on a current Node', async () => {
    const node = join(places.packed, 'node_modules', 'node', 'bin', 'node')
    expect(await shell(`"${node}" --version`, folder)).toMatch(`v${CURRENT_NODE.slice(5)}.`)
    await expectToWork(places.packed, node)
  })

  test('the benchmark finds its programs, and writes its page', async () => {
    const line = 'graphmill bench programs --scale 6 --turns 1 --output report'
    await shell(`npx --no -- ${line}`, places.packed)
    expect(readFileSync(join(places.packed, 'report', 'report.html'), 'utf8')).toContain('<svg')
  })

  test('a TypeScript project compiles against it, and runs', async () => {
    const project = places.packed
    cpSync(fileURLToPath(new URL('./consumer.mts', import.meta.url)), join(project, 'main.mts'))
    await shell('npx --no -- tsc --strict --module nodenext --target es2022 main.mts', project)
    const printed = JSON.parse(await shell(`"${process.execPath}" main.mjs`, project))
    expect(printed).toEqual({ best: '0.600', label: '3', size: 2, depth: 1 })
  })

  test('from a git URL, they run too', () => expectToWork(places.cloned))

  test.each(['graphmill', ...PACKAGES.map(({ manifest }) => manifest.name)])(
    '%s has sound exports and types',
    async (name) => {
      const bytes = new Uint8Array(readFileSync(tarballOf(name)))
      const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })
      expect(messages).toEqual([])
      const { types, problems } = await checkPackage(createPackageFromTarballData(bytes))
      expect(types).toEqual({ kind: 'included' })
      // The packages are ES modules only.
      const concerns = ({ resolutionKind }) => !['node10', 'node16-cjs'].includes(resolutionKind)
      expect(problems.filter(concerns)).toEqual([])
    },
  )

  // Of the engines, psw needs the most packages.
  const alone = process.env.GRAPHMILL_TEST_THOROUGH ? PACKAGES.map(({ name }) => name) : ['psw']
  test.each(alone)("%s runs its README's example with only its own dependencies", async (name) => {
    const { folder, manifest } = PACKAGES.find((each) => each.name === name)
    const needed = new Set([manifest.name])
    for (const each of needed) {
      const { dependencies = {} } = PACKAGES.find(({ manifest }) => manifest.name === each).manifest
      for (const other of Object.keys(dependencies))
        if (other.startsWith('@graphmill/')) needed.add(other)
    }
    // The benchmark needs a command to measure.
    if (name === 'bench') needed.add('graphmill')
    const project = await projectWith(name, ...[...needed].map(tarballOf))
    if (manifest.bin) {
      const [line] = blocksOf(`${folder}/README.md`, 'sh')
      const printed = await shell(`npx --no -- ${line}`, await folderFor(line, project))
      expect(printed).toMatch(/^converged +yes/)
    } else {
      const [code] = blocksOf(`${folder}/README.md`, 'js')
      if ([...ENGINES, 'draw'].includes(name)) expect(code).toContain('// → ')
      expect(await runScript(code, project)).not.toBe('')
    }
  })
})

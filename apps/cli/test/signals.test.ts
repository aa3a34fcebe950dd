import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { LAUNCHERS } from '../../../packages/graphslice/test/mpi/launchers.js'
import { ENGINES } from './shipping/repository.js'
import { workplace } from './support.js'

const IS_THOROUGH = Boolean(process.env.GRAPHMILL_TEST_THOROUGH)
const CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 }
const SIGNALS = Object.keys(CODES)
const LOOPING =
  "import fs from 'node:fs'\nconst loop = () => { fs.writeSync(2, 'looping'); for (;;); }\n"
/** A large graph has it loaded, and it does things of its own as the process exits. */
const KOFFI = `import { createRequire } from 'node:module'
createRequire('${new URL('../../../packages/runtime/', import.meta.url)}')('koffi')\n`
const FILES = {
  'g.txt': Array.from({ length: 300 }, (_, i) => `${i} ${(i * i + 1) % 300}\n`).join(''),
  'more.txt': '1 900\n900 901\n',
  // One line that stands for billions of edges.
  'group.txt': Array.from({ length: 60_000 }, (_, i) => i).join(' '),
  'running.mjs': `${KOFFI}${LOOPING}export function ligra() { loop() }`,
  'making.mjs': `${LOOPING}export default () => loop()`,
  'loading.mjs': `${LOOPING}loop()`,
  // The signal comes in the midst of a read or write, and from then on the disk is slow.
  'strike.cjs': `const fs = require('node:fs')
    let left = Number(process.env.STRIKE_AT)
    for (const name of ['readSync', 'writeSync']) {
      const real = fs[name]
      fs[name] = (...args) => {
        if (args[4] >= 0 && --left === 0) process.kill(process.pid, process.env.STRIKE_WITH)
        if (args[4] >= 0 && left <= 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100)
        return real(...args)
      }
    }
    require('node:module').syncBuiltinESMExports()`,
}

/** Layouts that were finished may stay. */
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !/layouts[^/]*(\/[^.][^/]*)?$/.test(name))
    .map((name) => [name, statSync(join(folder, name))])
    .map(([name, stats]) => (stats.isFile() ? `${name} ${stats.size}` : name))
    .sort()

/** The living processes that work for this place. */
const processesOf = ({ temporary }) =>
  readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(`TMPDIR=${temporary}`)
    } catch {
      return false
    }
  })

const stores = []
async function placeWithStore() {
  if (stores.length === 0) {
    const first = workplace(FILES)
    await first.json('import g.txt store --threads 1')
    stores.push(join(first.folder, 'store'))
  }
  const place = workplace(FILES)
  cpSync(stores[0], join(place.folder, 'store'), { recursive: true })
  return place
}

async function expectStop(place, command, signal, { when, target, ...options }) {
  const before = filesIn(place.folder)
  const { child, output, ended } = place.start(command, options)
  // What is left is judged at the moment that the parent sees the end.
  const left = new Promise((resolve) =>
    child.on('exit', () => resolve([filesIn(place.folder), place.scratch(), processesOf(place)])),
  )
  if (when) {
    await vi.waitUntil(() => when(output, place), { timeout: 60_000, interval: 5 })
    await setTimeout(50)
    process.kill(target?.(child) ?? child.pid, signal)
  }
  const { code, stderr } = await ended
  expect(code, stderr).toBe(CODES[signal])
  expect(stderr).toMatch(/error: Interrupted\.\n$/)
  expect(await left).toEqual([before, [], []])
}

const says = (text) => (output) => output.stderr.includes(text)
const hasScratch = (_, place) => place.scratch().length > 0

describe.skipIf(process.platform !== 'linux')('a signal stops it, and nothing is left', () => {
  const COMMANDS = {
    run: 'run pagerank g.txt --engine psw --output r.tsv',
    neighbours: 'neighbours g.txt 1',
    path: 'path g.txt 1 2',
    import: 'import g.txt store --force',
    info: 'info g.txt',
    export: 'export store out.csv',
    draw: 'draw store out.html',
    update: 'update store --add more.txt',
    check: 'check store',
    generate: 'generate kron out.txt --scale 30',
    bench: 'bench engines --scale 20',
  }

  test('no command is missing here', async () => {
    const { stdout } = await workplace().run('--help')
    const names = [...stdout.split('Commands:')[1].matchAll(/^ {2}([a-z]+) [[<]/gm)]
    expect(names.map(([, name]) => name)).toEqual([...Object.keys(COMMANDS), 'help'])
  })

  const cases = Object.values(COMMANDS).flatMap((command, row) =>
    SIGNALS.flatMap((signal, column) =>
      (IS_THOROUGH ? [1, 2] : [(row + column) % 3 === 0 ? 2 : 1]).map((threads) => ({
        command: `${command} --threads ${threads}`,
        signal,
      })),
    ),
  )
  test.each(cases)('$signal: $command', async ({ command, signal }) => {
    const options = command.startsWith('bench')
      ? { when: (_, place) => processesOf(place).length > 1 }
      : { environment: { NODE_OPTIONS: '-r ./strike.cjs', STRIKE_AT: '2', STRIKE_WITH: signal } }
    await expectStop(await placeWithStore(), command, signal, options)
  })

  const FOR_EVER = '--iterations 99999999999 --output r.tsv'
  const PHASES = [
    ...ENGINES.map((engine) => [`run pagerank g.txt --engine ${engine} ${FOR_EVER}`, says('Read')]),
    ...['running', 'making', 'loading'].map((name) => [`run ./${name}.mjs g.txt`, says('looping')]),
    ['import group.txt new --format groups', hasScratch],
    ['import - new', hasScratch],
    ['import pipe new', hasScratch],
  ]
  const phases = PHASES.flatMap(([command, when], row) =>
    SIGNALS.flatMap((signal, column) =>
      [1, 2]
        .filter((threads) => IS_THOROUGH || (threads === 1 && column === row % 3))
        .map((threads) => ({ command: `${command} --threads ${threads}`, when, signal })),
    ),
  )
  test.each(phases)('$signal in the midst of $command', async ({ command, when, signal }) => {
    const place = workplace(FILES)
    execFileSync('mkfifo', ['pipe'], { cwd: place.folder })
    await expectStop(place, command, signal, { when, input: null })
  })

  test('while it waits for another writer', async () => {
    const place = await placeWithStore()
    const holder = place.start('import - store --force', { input: null })
    await vi.waitUntil(() => place.scratch().length > 0, { timeout: 60_000 })
    const before = [filesIn(place.folder), place.scratch()]
    const { child, ended } = place.start('update store --add more.txt')
    const isListening = () =>
      /SigCgt:\s*\w+[13579bdf]\n/.test(readFileSync(`/proc/${child.pid}/status`, 'latin1'))
    await vi.waitUntil(isListening, { timeout: 60_000 })
    await setTimeout(300)
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({ code: 143 })
    expect([filesIn(place.folder), place.scratch()]).toEqual(before)
    expect(holder.child.exitCode).toBe(null)
  })

  test.each(IS_THOROUGH ? ['psw', 'vpart', 'graphslice'] : ['graphslice'])(
    'the threads of %s leave only whole checkpoints',
    async (engine) => {
      const place = workplace(FILES)
      const workers = engine === 'graphslice' ? 'workers' : 'threads'
      const flags = `--engine ${engine} --${workers} 2 --checkpoint saved --checkpoint-every 1`
      const { child, ended } = place.start(`run pagerank g.txt ${flags} ${FOR_EVER}`)
      const saved = (...names) => readdirSync(join(place.folder, 'saved', ...names))
      await vi.waitUntil(() => place.list().includes('saved') && saved().length > 1, {
        timeout: 60_000,
      })
      child.kill('SIGTERM')
      expect(await ended).toMatchObject({ code: 143 })
      const parts = engine === 'graphslice' ? ['part-0', 'part-1'] : ['part-0']
      expect(saved().length).toBeGreaterThan(0)
      for (const name of saved()) expect(saved(name)).toEqual(['manifest', ...parts])
    },
  )

  const IN_CONTAINER = ['unshare', '--pid', '--fork', '--kill-child']
  const firstChildOf = ({ pid }) =>
    Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, 'latin1'), 10)
  test.skipIf(spawnSync(IN_CONTAINER[0], [...IN_CONTAINER.slice(1), 'true']).status !== 0)(
    'as the first process of a container, which no signal kills',
    () =>
      expectStop(workplace(FILES), 'run ./running.mjs g.txt --threads 1', 'SIGTERM', {
        when: says('looping'),
        launcher: IN_CONTAINER,
        target: firstChildOf,
      }),
  )

  // A hang-up kills MPICH's launcher itself, and its ranks then get SIGKILL.
  for (const { family, isSkipped, locally } of LAUNCHERS)
    test.skipIf(isSkipped).each(IS_THOROUGH ? ['SIGINT', 'SIGTERM'] : ['SIGTERM'])(
      `%s to the launcher of ${family}`,
      async (signal) => {
        const place = workplace(FILES)
        const before = filesIn(place.folder)
        const command = `run pagerank g.txt --engine graphslice --transport mpi ${FOR_EVER}`
        const { child, output, ended } = place.start(command, { launcher: locally(2) })
        await vi.waitUntil(() => says('Read')(output), { timeout: 60_000 })
        child.kill(signal)
        await ended
        await vi.waitUntil(() => processesOf(place).length === 0, { timeout: 60_000 })
        const ours = place.scratch().filter((name) => name.startsWith('graphmill'))
        expect([filesIn(place.folder), ours]).toEqual([before, []])
      },
    )
})

import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { EXPORT_FORMATS } from '@graphmill/graph-io/internal'
import { describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const IS_THOROUGH = Boolean(process.env.GRAPHMILL_TEST_THOROUGH)
const LIBRARY = JSON.stringify(new URL('../dist/index.js', import.meta.url).href)
const FILES = { 'g.txt': '1 2\n2 3\n4 5\n', 'named.csv': 'from,to\na\x1b[2Jb,c\n' }
const COMPONENTS = 'id\tvalue\n1\t1\n2\t1\n3\t1\n4\t4\n5\t4\n'

/** A launcher that has the shell put `rest` after the command. */
const shell = (rest) => ({ launcher: ['bash', '-o', 'pipefail', '-c', `"$@" ${rest}`, 'bash'] })

test.each([
  ['export g.txt -', 'source\ttarget\n1\t2\n2\t3\n4\t5\n', /Wrote standard output as tsv/],
  ['run wcc g.txt --output -', COMPONENTS, /5 rows to standard output.*largest/s],
  [
    'run degree,wcc g.txt --groups - --output-format csv --quiet',
    'group,size,edges,cut\n1,3,2,0\n4,2,1,0\n',
    /^$/,
  ],
  [
    'run spanning-forest g.txt --edge-output - --output forest.csv',
    'source\ttarget\tweight\n1\t2\t1\n2\t3\t1\n4\t5\t1\n',
    /3 rows to standard output/,
  ],
])('only the data goes there: %s', async (command, data, remarks) => {
  const place = workplace(FILES)
  expect(await place.run(command)).toEqual({
    code: 0,
    stdout: data,
    stderr: expect.stringMatching(remarks),
  })
  expect(place.list()).not.toContain('-')
})

const ONE_FILE = EXPORT_FORMATS.filter((name) => !['graphalytics', 'ligra-binary'].includes(name))
test.each([
  'generate kron FILE --scale 14 --output-format csv --threads 2',
  'run degree big.txt --output FILE --output-format jsonl --threads 2',
  'run wcc g.txt --output FILE --output-format parquet',
  ...(IS_THOROUGH ? ONE_FILE : []).map((name) => `export FROM FILE --output-format ${name}`),
])('a slow reader gets what a file does: %s', async (command) => {
  const ring = (length, first) =>
    Array.from({ length }, (_, i) => `${first + i} ${first + ((i + 1) % length)}\n`).join('')
  const place = workplace({ ...FILES, 'big.txt': ring(70_000, 0), 0: ring(9, 0), 1: ring(9, 1) })
  const first = /dimacs|matrix-market|metis|konect/.test(command) ? '1' : '0'
  const to = (file) => command.replace('FILE', file).replace('FROM', `${first} --undirected`)
  await place.json(to('file'))
  const { code, stderr } = await place.run(to('-'), shell('| (sleep 0.3; cat) > piped'))
  expect(code, stderr).toBe(0)
  const [piped, file] = ['piped', 'file'].map((name) => readFileSync(join(place.folder, name)))
  expect(piped.equals(file)).toBe(true)
})

test('a reader that leaves is no error, and ends the work', async () => {
  const outcome = await workplace().run('generate kron - --scale 30', shell('| head -n 1'))
  expect(outcome).toEqual({ code: 0, stdout: expect.stringMatching(/^\d+ \d+\n$/), stderr: '' })
})

test('the other files are written even if the reader has left', async () => {
  const place = workplace(FILES)
  const { child, ended } = place.start('run wcc g.txt --output - --groups groups.csv')
  child.stdout.destroy()
  expect(await ended).toMatchObject({ code: 0 })
  expect(place.text('groups.csv')).toBe('group,size,edges,cut\n1,3,2,0\n4,2,1,0\n')
})

test.skipIf(process.platform !== 'linux')(
  'nothing piles up before a reader that waits',
  async () => {
    const { child, ended } = workplace().start('generate uniform - --scale 30 --threads 1')
    child.stdout.pause()
    await setTimeout(1000)
    const written = /wchar: (\d+)/.exec(readFileSync(`/proc/${child.pid}/io`, 'latin1'))[1]
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'latin1'))[1]
    expect(Number(written)).toBeLessThan(2e6)
    expect(Number(peak)).toBeLessThan(100 * 1024)
    child.kill('SIGTERM')
    child.stdout.resume()
    expect(await ended).toMatchObject({ code: 143 })
  },
)

test.each([
  [2, 'run wcc g.txt --output - --json', /--json cannot share standard output/],
  [2, 'run wcc g.txt --output - --groups -', /--groups and --output cannot share/],
  [2, 'export g.txt - --output-format graphalytics', /has several files/],
  [2, 'export g.txt - --with wcc', /second file for the vertices' values.*graphml/],
  [1, 'export named.csv - --output-format mtx', /these ids need a second file/],
  [2, 'import g.txt -', /A store is a folder/],
])('exit code %i for what cannot go there: %s', async (code, command, message) => {
  const place = workplace(FILES)
  const outcome = await place.run(`${command} --quiet`)
  expect(outcome).toEqual({ code, stdout: '', stderr: expect.stringMatching(message) })
  expect(place.list()).toEqual(Object.keys(FILES))
})

describe.skipIf(spawnSync('script', ['-qec', 'true', '/dev/null']).status !== 0)(
  'a terminal',
  () => {
    const launcher = ['sh', '-c', 'script -qec "$*" /dev/null', 'sh']

    test('is shown what it would obey', async () => {
      const { stdout } = await workplace(FILES).run('export named.csv - --quiet', { launcher })
      expect(stdout).toBe('source\ttarget\r\na\\u001b[2Jb\tc\r\n')
    })

    test('gets no binary format', async () => {
      const outcome = await workplace(FILES).run('export g.txt - --output-format arrow', {
        launcher,
      })
      expect(outcome).toMatchObject({
        code: 2,
        stdout: expect.stringMatching(/is a binary format/),
      })
    })
  },
)

describe.skipIf(!existsSync('/dev/full'))('a write that fails', () => {
  test.each(['--help', 'info g.txt', 'neighbours g.txt 1', 'export g.txt -', 'generate kron -'])(
    'names the full disk: %s',
    async (command) => {
      const { code, stderr } = await workplace(FILES).run(command, shell('> /dev/full'))
      expect(code).toBe(1)
      expect(stderr.match(/^error: .*/gm)).toEqual([
        expect.stringMatching(/^error: Cannot write standard output: the disk is full/),
      ])
    },
  )

  test('is seen even if a part of it got through', async () => {
    const { code, stderr } = await workplace().run('run --help', {
      ...shell('> out'),
      limits: '-f 1',
    })
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Cannot write standard output/)])
  })

  test('to standard error fails the command, which still tidies up', async () => {
    const { code } = await workplace(FILES).run('run wcc g.txt', shell('2> /dev/full'))
    expect(code).toBe(1)
  })
})

test('the library writes there too, behind what the script has printed', async () => {
  const { folder, list } = workplace({
    'script.mjs': `import { open } from ${LIBRARY}
      const graph = await open([[1, 2], [2, 3], [4, 5]], { threads: 1 })
      console.log('x'.repeat(1e6))
      await (await graph.run('wcc')).save('-')
      await graph.export('-', { format: 'csv' })`,
  })
  const { stdout, stderr } = spawnSync(process.execPath, ['script.mjs'], {
    cwd: folder,
    maxBuffer: 2e6,
  })
  expect(`${stderr}`).toBe('')
  expect(`${stdout}`.slice(1e6)).toBe(`\n${COMPONENTS}source,target\n1,2\n2,3\n4,5\n`)
  expect(list()).toEqual(['script.mjs'])
})

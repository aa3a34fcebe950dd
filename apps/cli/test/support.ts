import { spawn } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll, expect, onTestFinished } from 'vitest'

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url))
const root = new ScratchFolder()
afterAll(() => root.remove())
let made = 0

const PEAK_PROBE = `process.on('exit', () => require('node:worker_threads').isMainThread &&
  require('node:fs').writeFileSync(__dirname + '/peak', require('node:fs').readFileSync('/proc/self/status')))`

export const example = (name) =>
  fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url))

/** A folder with these files, in which the built command runs with a temporary folder of its own. */
export function workplace(files = {}) {
  const [folder, temporary] = ['work', 'temporary'].map((name) =>
    join(root.path, `${name}-${made}`),
  )
  made++
  for (const path of [folder, temporary]) mkdirSync(path)
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }

  /** `limits` are the arguments of the shell's `ulimit`, and a `launcher` is what starts Node. */
  function start(args, { input = '', limits, launcher = [], environment } = {}) {
    const words = Array.isArray(args) ? args : args.split(' ')
    const command = [...launcher, process.execPath, MAIN, ...words]
    if (limits) command.unshift('sh', '-c', `ulimit ${limits} && exec "$@"`, 'sh')
    const env = { ...process.env, ...environment, TMPDIR: temporary }
    const child = spawn(command[0], command.slice(1), { cwd: folder, env })
    onTestFinished(() => {
      // A launcher must get to end its ranks.
      child.kill(launcher.length > 0 ? 'SIGTERM' : 'SIGKILL')
    })
    if (input !== null) child.stdin.end(input)
    const output = { stdout: '', stderr: '' }
    for (const stream of ['stdout', 'stderr'])
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text
      })
    const ended = new Promise((resolve) =>
      child.on('close', (code) => resolve({ code, ...output })),
    )
    return { child, output, ended }
  }

  /** However a command ends, it must leave no scratch files. */
  async function run(args, options) {
    const outcome = await start(args, options).ended
    expect(readdirSync(temporary)).toEqual([])
    return outcome
  }

  async function json(args, options) {
    const words = Array.isArray(args) ? args : args.split(' ')
    const { code, stdout, stderr } = await run([...words, '--json'], options)
    expect(code, stderr).toBe(0)
    return JSON.parse(stdout)
  }

  const text = (name) => readFileSync(join(folder, name), 'utf8')

  /** As `run` or `json`, with the peak resident size of the process as Linux counts it. */
  const withPeak = (command) => async (args, options) => {
    const probe = join(folder, 'probe.cjs')
    writeFileSync(probe, PEAK_PROBE)
    const outcome = await command(args, {
      ...options,
      environment: { NODE_OPTIONS: `--require "${probe}"` },
    })
    return { ...outcome, peakBytes: 1024 * Number(/VmHWM:\s*(\d+)/.exec(text('peak'))[1]) }
  }

  return {
    folder,
    temporary,
    measured: withPeak(json),
    peakOf: withPeak(run),
    start,
    run,
    json,
    text,
    /** The rows of a `.tsv` result, by id. */
    values: (name) =>
      Object.fromEntries(
        text(name)
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => line.split('\t')),
      ),
    list: () => readdirSync(folder).sort(),
    scratch: () => readdirSync(temporary),
  }
}

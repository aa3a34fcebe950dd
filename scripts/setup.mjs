// Installs and builds the workspace with nothing but Node and npm, and skips what is up to date.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = dirname(dirname(fileURLToPath(import.meta.url)))

const PROGRAMS = join('packages', 'bench', 'programs')

const packages = ['apps', 'packages'].flatMap((group) =>
  readdirSync(join(root, group))
    .map((name) => join(group, name))
    .filter((folder) => existsSync(join(root, folder, 'package.json'))),
)

// Its tools are scripts that only a shell starts.
const isWindows = process.platform === 'win32'

/** Runs a tool of the workspace, and ends this process if it fails. */
export function run(command, args, stdio = 'inherit') {
  const { status, error } = spawnSync(command, isWindows ? args.map((arg) => `"${arg}"`) : args, {
    cwd: root,
    stdio,
    shell: isWindows,
    env: {
      ...process.env,
      PATH: join(root, 'node_modules', '.bin') + delimiter + process.env.PATH,
      TURBO_TELEMETRY_DISABLED: '1',
    },
  })
  if (error) console.error(`Could not run ${command}: ${error.message}`)
  if (status !== 0) process.exit(status ?? 1)
}

// Standard input and output belong to the command that follows the set-up.
export const ASIDE = ['ignore', 2, 2]

function unlessDone(step, inputs, outputs, action) {
  const hash = createHash('sha256')
  for (const file of inputs) hash.update(file).update(readFileSync(join(root, file)))
  const digest = hash.digest('hex')
  const stamp = join(root, 'node_modules', `.graphmill-${step}`)
  const present = [stamp, ...outputs.map((output) => join(root, output))].every(existsSync)
  if (present && readFileSync(stamp, 'utf8') === digest) return
  action()
  writeFileSync(stamp, digest)
}

export function install() {
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  unlessDone('installed', ['pnpm-lock.yaml'], [], () => {
    console.error('Installing dependencies...')
    run('npx', ['--yes', packageManager, 'install', '--frozen-lockfile', '--ignore-scripts'], ASIDE)
  })
}

/** All that a build reads. */
function sources() {
  const own = packages.flatMap((folder) => [
    join(folder, 'package.json'),
    join(folder, 'tsup.config.ts'),
    ...readdirSync(join(root, folder, 'src'), { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => join(folder, 'src', file)),
  ])
  own.push(...readdirSync(join(root, PROGRAMS)).map((file) => join(PROGRAMS, file)))
  const tools = [
    'pnpm-lock.yaml',
    'package.json',
    'tsconfig.json',
    'tsconfig.base.json',
    'tsup.base.ts',
    'tsup.config.ts',
    join('scripts', 'assemble.mjs'),
    join('scripts', 'bundle-page.mjs'),
    join('scripts', 'join-chunks.mjs'),
  ]
  return [...tools, ...own.sort()]
}

/** Each package by itself, as the tests need them. */
export function build() {
  install()
  const outputs = packages.map((folder) => join(folder, 'dist'))
  unlessDone('built', sources(), outputs, () => {
    console.error('Building...')
    const options = [`--concurrency=${availableParallelism()}`, '--output-logs=errors-only']
    run('turbo', ['run', 'build', ...options], ASIDE)
  })
}

/** Each package after those that it imports. */
function inLayers() {
  const manifests = packages.map((folder) => ({
    folder,
    ...JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8')),
  }))
  const ordered = new Set()
  function add({ folder, dependencies = {} }) {
    for (const other of manifests) if (other.name in dependencies) add(other)
    ordered.add(folder)
  }
  manifests.forEach(add)
  return [...ordered]
}

/** Checks each package, and writes its declarations. One process takes a third of the time of one for each. */
export function typecheck() {
  install()
  const outputs = packages.map((folder) => join(folder, 'types'))
  const configurations = packages.map((folder) => join(folder, 'tsconfig.json'))
  unlessDone('checked', [...sources(), ...configurations], outputs, () =>
    run('tsc', ['--build', '--force', ...inLayers()], ASIDE),
  )
}

/** The root package, as users install it. It has fewer files to load, and so starts sooner. */
export function bundle() {
  install()
  unlessDone('bundled', sources(), ['dist'], () => {
    console.error('Building...')
    run('tsup', ['--no-dts', '--silent'], ASIDE)
  })
}

/** The same with its types. In an install from git, npm has fetched the tools, and asks twice. */
export function bundleWithTypes() {
  if (!existsSync(join(root, 'node_modules', 'tsup'))) install()
  unlessDone('bundled', sources(), [join('dist', 'index.d.ts')], () => run('tsup', [], ASIDE))
}

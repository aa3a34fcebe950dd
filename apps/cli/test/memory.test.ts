// Every command, and every algorithm on every engine, keeps the smallest cap that it accepts.
// The lists are the product's own, so whatever is added to them is tested too.

import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { createJob, exampleJobs } from '@graphmill/algorithms'
import { ALGORITHM_NAMES, ALGORITHMS } from '@graphmill/algorithms/internal'
import { enginesFor } from '@graphmill/runner/internal'
import { asFlag, MIB, option } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { describe, expect, test } from 'vitest'
import { SHAPES, writeEdges } from './awkward-graphs.js'
import { example, workplace } from './support.js'

const isThorough = process.env.GRAPHMILL_TEST_THOROUGH
const EDGES = isThorough
  ? { skewed: 4e6, star: 3e6, 'long ids': 1e6 }
  : { skewed: 4e5, star: 3e5, 'long ids': 1e5 }
const SHAPE_NAMES = Object.keys(SHAPES)
/** The smallest cap leaves the command one thread, unless it is told otherwise. */
const THREADS = ['', ' --threads 2']
const place = workplace()
const made = new Map()

/** A shape's file, its store, a store of it as a bipartite graph, and two of its vertices. */
async function graphOf(shape) {
  if (made.has(shape)) return made.get(shape)
  const store = shape.replace(' ', '-')
  const [file, sides] = [`${store}.txt`, `${store}-sides`]
  writeEdges(join(place.folder, file), EDGES[shape], SHAPES[shape](EDGES[shape]))
  await place.json(`import ${file} ${store}${shape === 'star' ? ' --undirected' : ''}`)
  await place.json(`import ${file} ${sides} --bipartite`)
  const [hub, other] = SHAPES[shape](EDGES[shape])(0).split(' ')
  made.set(shape, { file, store, sides, hub, other })
  return made.get(shape)
}

/** The usual run takes a sample of the cases, which `turn` moves along. */
const sampled = (cases, turn) => (isThorough ? cases : [cases[turn % cases.length]])
const SETTINGS = THREADS.flatMap((threads) => SHAPE_NAMES.map((shape) => ({ shape, threads })))

/**
 * Runs a line under each amount that it says it needs, until one is accepted. What a store
 * needs is known at once, while a file shows its needs as it is read.
 */
async function expectSmallestCapKept(line, { readsFile = false } = {}) {
  let [cap, refusals] = [1, 0]
  for (; ; refusals++) {
    const { code, stderr, peakBytes } = await place.peakOf(`${line} --memory ${cap}M`)
    if (code === 0) {
      expect.soft(peakBytes / MIB, `${line} --memory ${cap}M`).toBeLessThanOrEqual(cap)
      break
    }
    const needed = Number(/needs ([\d,]+) MiB of memory/.exec(stderr)?.[1].replace(',', ''))
    const named = Number(/--memory (\d+)M or more/.exec(stderr)?.[1])
    expect(named, `${line}: ${stderr}`).toBeGreaterThan(cap)
    cap = readsFile && needed > cap ? needed : named
  }
  if (!readsFile) expect.soft(refusals, `refusals of ${line}`).toBe(1)
}

function takesPlainGraph(path, name, options) {
  const store = Store.open(join(place.folder, path))
  try {
    // The bipartite graph has no cycle.
    return createJob(name, options, store) && !ALGORITHMS[name].refuseResult
  } catch {
    return false
  } finally {
    store.close()
  }
}

/** A copy of a store, for a command that changes it. */
function copyOf(store) {
  rmSync(join(place.folder, 'copy'), { recursive: true, force: true })
  cpSync(join(place.folder, store), join(place.folder, 'copy'), { recursive: true })
  return 'copy'
}

/** For each command, lines that read only a store, and lines that read a file. */
const COMMANDS = {
  run: ({ file, store, hub }) => ({
    onStore: [
      `run pagerank,kcore ${store} --iterations 2 --output table.parquet --top 100000`,
      `run wcc ${store} --groups groups.csv --verify`,
      `run bfs ${store} --source ${hub} --parents --output parents.jsonl.gz`,
      `run ${example('widest-path.mjs')} ${store} --source ${hub}`,
    ],
    onFile: [`run pagerank ${file} --iterations 2`, `run wcc ${file} --engine graphslice`],
  }),
  neighbours: ({ file, store, hub }) => ({
    onStore: [`neighbours ${store} ${hub} --direction both`],
    onFile: [`neighbours ${file} ${hub}`],
  }),
  path: ({ store, hub, other }) => ({
    // A search that outgrows the memory becomes a job, which may need more.
    onFile: [`path ${store} ${other} ${hub} --direction both --weighted`],
  }),
  import: ({ file, store, hub }) => ({
    onStore: [
      `import ${store} new --force --order locality`,
      `import ${store} new --force --largest-component`,
      `import ${store} new --force --around ${hub} --hops 2`,
    ],
    onFile: [`import ${file} new --force`, `import ${file} new --force --where weight>2`],
  }),
  info: ({ file, store }) => ({ onStore: [`info ${store}`], onFile: [`info ${file}`] }),
  export: ({ file, store }) => ({
    onStore: [`export ${store} out.parquet`, `export ${store} out.graphml --with degree,wcc`],
    onFile: [`export ${file} out.csv.gz`],
  }),
  draw: ({ file, store, hub }) => ({
    onStore: [`draw ${store} out.html`, `draw ${store} out.svg --colour degree --limit 500`],
    onFile: [
      `draw ${store} out.html --around ${hub} --hops 0`,
      `draw ${file} out.svg --colour wcc`,
    ],
  }),
  update: ({ file, store }) => ({
    onFile: [`update ${copyOf(store)} --remove ${file}`, `update copy --add ${file}`],
  }),
  check: ({ store }) => ({ onStore: [`check ${store}`] }),
  generate: () => ({
    onStore: ['kron out.txt', 'uniform out.csv.gz --weighted', 'grid out.txt'].map(
      (words) => `generate ${words} --scale ${isThorough ? 20 : 15}`,
    ),
  }),
}

describe.skipIf(process.platform !== 'linux')('under the smallest cap that is accepted', () => {
  test('no command is left out', async () => {
    const listed = (await place.run('--help')).stdout.split('Commands:')[1].split('Examples')[0]
    const names = [...listed.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name)
    // The cap of a benchmark is for the commands that it measures.
    expect([...Object.keys(COMMANDS), 'bench', 'help'].sort()).toEqual(names.sort())
  })

  const commands = Object.keys(COMMANDS).flatMap((command, turn) =>
    sampled(SETTINGS, turn).map((setting) => ({ command, ...setting })),
  )
  test.each(commands)('$command $shape $threads', async ({ command, shape, threads }) => {
    const { onStore = [], onFile = [] } = COMMANDS[command](await graphOf(shape))
    const some = (lines) => lines.slice(0, isThorough ? undefined : 1)
    for (const line of some(onStore)) await expectSmallestCapKept(line + threads)
    for (const line of some(onFile))
      await expectSmallestCapKept(line + threads, { readsFile: true })
  })

  const algorithms = ALGORITHM_NAMES.flatMap((name, turn) =>
    sampled(SETTINGS, turn).map((setting) => ({ name, turn, ...setting })),
  )
  test.each(algorithms)('$name $shape $threads', async ({ name, turn, shape, threads }) => {
    const { store, sides, hub } = await graphOf(shape)
    const [, options] = exampleJobs(hub).find(([each]) => each === name)
    const flags = Object.entries(options).map(([key, value]) => ` ${asFlag(option(key, value))}`)
    const graph = takesPlainGraph(store, name, options) ? store : sides
    const engines = await enginesFor({ algorithm: name, parameters: options })
    for (const engine of sampled(engines, turn)) {
      const line = `run ${name} ${graph}${flags.join('')} --engine ${engine.name} --output r.tsv${threads}`
      await expectSmallestCapKept(line)
      if (isThorough && (shape !== 'skewed' || !threads)) continue
      // With room to spare an engine takes more, but no more than it has said.
      const { peakBytes, estimatedBytes } = await place.measured(`${line} --memory 1G`)
      expect.soft(peakBytes, line).toBeLessThanOrEqual(estimatedBytes)
    }
  })

  test('many threads are refused, with a number that fits', async () => {
    const { store } = await graphOf('skewed')
    const { code, stderr } = await place.run(`check ${store} --threads 200 --memory 128M`)
    expect(code).toBe(1)
    const [, threads] = /It would fit with --threads (\d+)/.exec(stderr)
    const { peakBytes } = await place.measured(`check ${store} --threads ${threads} --memory 128M`)
    expect(peakBytes).toBeLessThanOrEqual(128 * MIB)
  })
})

// Each thread's garbage takes some seconds to pile up, and this plan leaves 1 MiB of the cap unused.
test.skipIf(!isThorough || process.platform !== 'linux')(
  'a long run from disk keeps its cap on many threads',
  async () => {
    await place.json('generate uniform wide.txt --scale 25 --edge-factor 2')
    const { peakBytes } = await place.measured(
      'run pagerank wide.txt --iterations 20 --engine vpart --threads 8 --memory 382M',
    )
    expect(peakBytes / MIB).toBeLessThanOrEqual(382)
  },
  600_000,
)

// Times the questions of a file on graphmill's reader or on graphology, and prints their answers too.

import { createReadStream, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { crc32 } from 'node:zlib'

const [tool, file, ...modules] = process.argv.slice(2)
const { store, edges, names, directed, isWeighted, passes, questions } = JSON.parse(
  readFileSync(file, 'utf8'),
)

async function graphmill() {
  const { open } = await import(pathToFileURL(modules[0]).href)
  const reader = await (await open(store)).reader()
  return {
    weightOf: (source, target) => reader.weight(source, target),
    neighbours: (id) => reader.neighbours(id),
    hops: (from, to) => reader.path(from, to)?.path,
    weights: (from, to) => reader.path(from, to, { weighted: true })?.path,
  }
}

async function graphology() {
  const [Graph, paths] = modules.map(createRequire(import.meta.url))
  const graph = new Graph({ type: directed ? 'directed' : 'undirected' })
  const ids = readFileSync(names, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => graph.addNode(JSON.parse(line)))
  let key = 0
  for await (const line of createInterface({ input: createReadStream(edges) })) {
    const [source, target, weight] = line.split(' ')
    graph.addEdgeWithKey(
      key++,
      ids[source],
      ids[target],
      isWeighted ? { weight: Number(weight) } : {},
    )
  }
  return {
    weightOf: (source, target) => graph.getEdgeAttribute(source, target, 'weight'),
    neighbours: (id) => graph.outboundNeighbors(id),
    hops: (from, to) => paths.bidirectional(graph, from, to),
    weights: (from, to) => paths.dijkstra.bidirectional(graph, from, to, 'weight'),
  }
}

const asker = await { graphmill, graphology }[tool]()

/** One number for each answer, whatever the order of its neighbours or the choice among equal paths. */
const DIGESTS = {
  neighbours: (ids) => ids.reduce((sum, id) => sum + crc32(id), 0),
  hops: (path) => path.length - 1,
  weights: (path) => path.slice(1).reduce((sum, id, i) => sum + asker.weightOf(path[i], id), 0),
}

function measure(kind, { ids }) {
  const ask = asker[kind]
  function pass(take) {
    const start = performance.now()
    for (const [from, to] of ids) take(ask(from, to))
    return (performance.now() - start) / 1000
  }
  function repeat() {
    const seconds = []
    while (
      seconds.length < passes.most &&
      seconds.reduce((sum, each) => sum + each, 0) < passes.seconds
    )
      seconds.push(pass(() => {}))
    return seconds.sort((a, b) => a - b)
  }
  const first = []
  const cold = pass((answer) => first.push(answer))
  const isLong = cold > passes.longSeconds
  // Once to warm up.
  if (!isLong) repeat()
  const warm = isLong ? [cold] : repeat()
  return {
    seconds: warm[warm.length >> 1] / ids.length,
    firstSeconds: cold / ids.length,
    answers: first.map((answer) => (answer ? DIGESTS[kind](answer) : null)),
  }
}

const timings = Object.entries(questions).map(([kind, asked]) => [kind, measure(kind, asked)])
process.stdout.write(JSON.stringify(Object.fromEntries(timings)))

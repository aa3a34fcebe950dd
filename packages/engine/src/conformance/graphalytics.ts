// LDBC's validation graphs, against their published outputs.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { assertValues, type ConformanceCase, type Subject, supports, withGraph } from './harness.js'

/** LDBC's name for each algorithm, ours, and the property behind each of our options. */
const ALGORITHMS: [string, string, Record<string, string>][] = [
  ['bfs', 'bfs', { source: 'source-vertex' }],
  ['sssp', 'sssp', { source: 'source-vertex' }],
  ['pr', 'pagerank', { damping: 'damping-factor', iterations: 'num-iterations' }],
  ['wcc', 'wcc', {}],
  ['cdlp', 'cdlp', { iterations: 'max-iterations' }],
  ['lcc', 'lcc', {}],
]
/** LDBC's own rule for real values. */
const TOLERANCE = 1e-4

export function graphalyticsCases(subject: Subject): ConformanceCase[] {
  const pathOf = (name: string) => join(subject.graphalytics ?? '', name)
  return ALGORITHMS.filter(([, ours]) => supports(subject, ours)).flatMap(
    ([theirs, ours, properties]) =>
      [
        'example-directed',
        'example-undirected',
        `test-${theirs}-directed`,
        `test-${theirs}-undirected`,
      ].map((graph) => ({
        name: `Graphalytics: ${ours} on ${graph}`,
        skipped: subject.graphalytics === undefined,
        run: () =>
          withGraph(subject, { file: pathOf(`${graph}.e`) }, async ({ run }) => {
            const text = readFileSync(pathOf(`${graph}.properties`), 'utf8')
            const options = Object.entries(properties).map(([option, key]) => {
              const value = new RegExp(`\\.${theirs}\\.${key} *= *(\\S+)`).exec(text)?.[1]
              return [option, option === 'source' ? value : Number(value)]
            })
            const reference = readFileSync(pathOf(`${graph}-${theirs.toUpperCase()}`), 'utf8')
            assertValues(
              await run(ours, Object.fromEntries(options)),
              expectedValues(ours, reference),
              TOLERANCE,
            )
          }),
      })),
  )
}

function expectedValues(algorithm: string, reference: string): Record<string, number | string> {
  const rows = reference
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' '))
  const smallestWith = (label: string) =>
    Math.min(...rows.filter((row) => row[1] === label).map(([id]) => Number(id)))
  const cell = (text: string) => {
    if (algorithm === 'cdlp') return text
    // Components are given as a partition, under any labels.
    if (algorithm === 'wcc') return String(smallestWith(text))
    return /^(infinity|9223372036854775807)$/i.test(text) ? Infinity : Number(text)
  }
  return Object.fromEntries(rows.map(([id, text]) => [id, cell(text)]))
}

// Small graphs whose answers were worked out on paper.

import assert from 'node:assert/strict'
import type { Summary } from '../engine.js'
import {
  assertValues,
  type ConformanceCase,
  type Options,
  type Subject,
  supports,
  type TestGraph,
  withGraph,
} from './harness.js'

interface KnownAnswer extends TestGraph {
  name: string
  algorithm: string
  options?: Options
  values?: Record<string, number | string>
  summary?: Summary
  error?: RegExp
}

const FAR = Infinity
const FORK = 'a b\nb c\nd b'

const ANSWERS: KnownAnswer[] = [
  {
    name: 'along the edges',
    algorithm: 'bfs',
    edges: FORK,
    options: { source: 'a' },
    values: { a: 0, b: 1, c: 2, d: FAR },
    summary: { reached: 3, depth: 2 },
  },
  {
    name: 'against the edges',
    algorithm: 'bfs',
    edges: FORK,
    options: { source: 'b', direction: 'in' },
    values: { a: 1, b: 0, c: FAR, d: 1 },
  },
  {
    name: 'either way',
    algorithm: 'bfs',
    edges: FORK,
    options: { source: 'a', direction: 'both' },
    values: { a: 0, b: 1, c: 2, d: 2 },
  },
  {
    name: 'a detour is shorter',
    algorithm: 'sssp',
    edges: 'a b 5\na c 1\nc b 1.5\nd a 1',
    options: { source: 'a' },
    values: { a: 0, b: 2.5, c: 1, d: FAR },
    summary: { reached: 3 },
  },
  {
    name: 'without weights',
    algorithm: 'sssp',
    edges: FORK,
    options: { source: 'a' },
    values: { a: 0, b: 1, c: 2, d: FAR },
  },
  {
    name: 'a cycle of weight zero',
    algorithm: 'sssp',
    edges: 'a b 0\nb a 0\nb c 3',
    options: { source: 'a' },
    values: { a: 0, b: 0, c: 3 },
  },
  {
    name: 'weights of every size',
    algorithm: 'sssp',
    edges: 'a b 1e-300\nb c 1e300\na d inf',
    options: { source: 'a' },
    values: { a: 0, b: 1e-300, c: 1e300, d: FAR },
  },
  {
    name: 'a negative edge',
    algorithm: 'sssp',
    edges: 'a b 2\na c 5\nc b -4',
    options: { source: 'a' },
    values: { a: 0, b: 1, c: 5 },
  },
  {
    name: 'a negative cycle out of reach',
    algorithm: 'sssp',
    edges: 'a b 1\nc d -2\nd c 1',
    options: { source: 'a' },
    values: { a: 0, b: 1, c: FAR, d: FAR },
  },
  {
    name: 'a negative cycle within reach',
    algorithm: 'sssp',
    edges: 'a b 1\nb c -3\nc b 1',
    options: { source: 'a' },
    error: /negative/,
  },
  {
    name: 'a negative self-loop',
    algorithm: 'sssp',
    edges: 'a b 1\nb b -1',
    options: { source: 'a' },
    error: /negative/,
  },
  // b is a sink: a = 0.075 + 0.425 b, and a + b = 1.
  {
    name: 'a sink spreads its rank',
    algorithm: 'pagerank',
    edges: 'a b',
    options: { tolerance: 1e-12 },
    values: { a: 20 / 57, b: 37 / 57 },
    summary: { converged: true },
  },
  {
    name: 'exactly one round',
    algorithm: 'pagerank',
    edges: 'a b',
    options: { iterations: 1, damping: 0.5 },
    values: { a: 0.375, b: 0.625 },
    summary: { converged: false },
  },
  // Teleports and b's rank go to a: b = 0.85 a.
  {
    name: 'personalised',
    algorithm: 'pagerank',
    edges: 'a b',
    options: { source: 'a', tolerance: 1e-12 },
    values: { a: 20 / 37, b: 17 / 37 },
  },
  {
    name: 'weighted, where weight zero makes a sink',
    algorithm: 'pagerank',
    edges: 'a b 3\na c 1\nb a 7\nc a 0',
    options: { weighted: true, iterations: 1, damping: 1 },
    values: { a: 4 / 9, b: 13 / 36, c: 7 / 36 },
  },
  {
    name: 'labels are the smallest ids, as numbers',
    algorithm: 'wcc',
    edges: '10 9\n100 9\n-3 5',
    isolated: ['7'],
    values: { 9: '9', 10: '9', 100: '9', '-3': '-3', 5: '-3', 7: '7' },
    summary: { components: 3, largest: 3 },
  },
  {
    name: 'no vertices',
    algorithm: 'wcc',
    edges: '',
    values: {},
    summary: { components: 0, largest: 0 },
  },
  {
    name: 'ties, mutual edges and self-loops',
    algorithm: 'cdlp',
    edges: 'a c\nc d\nd c\nb b\na e\nd e',
    options: { iterations: 1 },
    values: { a: 'c', b: 'b', c: 'd', d: 'c', e: 'a' },
    summary: { communities: 4 },
  },
  {
    name: 'mutual edges and self-loops',
    algorithm: 'triangles',
    edges: 'a b\nb a\nb c\nc a\nc c\nc d',
    values: { a: 1, b: 1, c: 1, d: 0 },
    summary: { triangles: 1 },
  },
  {
    name: 'directed',
    algorithm: 'lcc',
    edges: 'a b\nb a\nb c\nc a\nc c\nc d',
    values: { a: 0.5, b: 0.5, c: 1 / 3, d: 0 },
  },
  {
    name: 'undirected',
    algorithm: 'lcc',
    edges: 'a b\nb c\nc a\nc d',
    directed: false,
    values: { a: 1, b: 1, c: 1 / 3, d: 0 },
  },
]

export function knownAnswerCases(subject: Subject): ConformanceCase[] {
  return ANSWERS.filter(({ algorithm }) => supports(subject, algorithm)).map(
    ({ name, algorithm, options, values, summary, error, ...graph }) => ({
      name: `${algorithm}: ${name}`,
      skipped: false,
      async run() {
        for (const order of ['input', 'degree'] as const) {
          await withGraph(subject, { ...graph, order }, async ({ run }) => {
            if (error) return assert.rejects(run(algorithm, options), error)
            const result = await run(algorithm, options)
            assertValues(result, values ?? {})
            if (summary) assert.deepEqual(result.summary, summary)
          })
        }
      },
    }),
  )
}

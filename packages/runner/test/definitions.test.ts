// Holds each algorithm to its definition, on every engine that runs it. Nothing here names one.

import { createJob, exampleJobs, verify } from '@graphmill/algorithms'
import { ALGORITHMS, VerificationError } from '@graphmill/algorithms/internal'
import { withGraph } from '@graphmill/engine/conformance'
import { enginesFor } from '@graphmill/runner/internal'
import { InputError, Team } from '@graphmill/runtime'
import { Random } from '@graphmill/runtime/internal'
import { afterAll, expect, test } from 'vitest'

const team = new Team({ threads: 1 })
afterAll(() => team.close())

/** Eight clusters of different sizes. Some are joined, and some have a tail. */
function clusters() {
  const random = new Random(1)
  const edges = []
  for (let cluster = 0; cluster < 8; cluster++) {
    const member = () => 100 * cluster + random.below(6 + 2 * cluster)
    for (let i = 0; i < 40; i++) edges.push([member(), member()])
    if (cluster % 2) edges.push([member(), 100 * (cluster - 1)], [member(), 100 * cluster + 99])
  }
  return {
    source: edges[0][0],
    edges: edges.map((ends) => `${ends.join(' ')} ${1 + random.below(5)}`).join('\n'),
  }
}

/** Runs an algorithm's first example, on a bipartite graph if it takes no other. */
async function withResult(name, engine, use) {
  const { source, edges } = clusters()
  const [, options] = exampleJobs(source).find(([each]) => each === name)
  const subject = { engine: await engine.load(), settings: { team, durable: false }, createJob }
  const on = (bipartite) =>
    withGraph(subject, { edges, bipartite, order: 'degree' }, async ({ store, prepared }) => {
      const job = createJob(name, options, store)
      use(job, await prepared.run(job))
    })
  await on(false).catch((error) => (error instanceof InputError ? on(true) : Promise.reject(error)))
}

const enginesOf = (algorithm) => enginesFor({ algorithm, parameters: {} })

test.each(Object.values(ALGORITHMS))(
  '$name gives the value and the summary that it declares',
  async (algorithm) => {
    const engines = await enginesOf(algorithm.name)
    expect(engines).not.toEqual([])
    for (const engine of engines)
      await withResult(algorithm.name, engine, (_, { columns, summary, groupOfEdge, edges }) => {
        expect(columns[0].kind, engine.name).toBe(algorithm.value.kind)
        expect(groupOfEdge !== undefined).toBe(algorithm.hasEdgeGroups === true)
        expect((edges ?? groupOfEdge) !== undefined).toBe(algorithm.edges !== undefined)
        const declared = Object.entries(algorithm.summary)
          .filter(([name, type]) => name in summary || type !== 'optional number')
          .map(([name, type]) => [name, type.replace('optional ', '')])
        const given = Object.entries(summary).map(([name, value]) => [name, typeof value])
        expect(Object.fromEntries(given), engine.name).toEqual(Object.fromEntries(declared))
      })
  },
)

test.each(Object.keys(ALGORITHMS))(
  "the verifier of %s rejects values that are left in the store's order",
  async (name) => {
    const [engine] = await enginesOf(name)
    await withResult(name, engine, (job, result) => {
      verify(job, result)
      const { store, columns } = result
      const mixedUp = columns.map((column) => ({
        ...column,
        at: (rank) => column.at(store.rankOfVertex(rank)),
      }))
      expect(() => verify(job, { ...result, columns: mixedUp })).toThrow(VerificationError)
    })
  },
)

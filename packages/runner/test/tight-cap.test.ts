import { withGraph } from '@graphmill/engine/conformance'
import { offersFor } from '@graphmill/runner/internal'
import { Team } from '@graphmill/runtime'
import { MIB, spell } from '@graphmill/runtime/internal'
import { vpart } from '@graphmill/vpart'
import { afterAll, expect, test } from 'vitest'

const team = new Team({ threads: 1 })
afterAll(() => team.close())

/** What vpart offers for PageRank on a graph of this size. A cap of 0 stands for the least. */
const offerFor = (size, capBytes = 0) =>
  withGraph({ engine: vpart, settings: { team } }, { edges: '1 2' }, async ({ store }) => {
    const large = Object.create(store, { graph: { value: { ...store.graph, ...size } } })
    const job = { algorithm: 'pagerank', parameters: { damping: 0.85, tolerance: 1e-4 } }
    const tender = { store: large, job, options: { engine: 'vpart' }, extraBytes: () => 0 }
    const under = async (memoryBytes) =>
      (await offersFor({ ...tender, resources: { team, memoryBytes } }))[0]
    return under(capBytes || (await under(0)).memoryBytes)
  })

const partitionsOf = ({ estimate }) => Number(/parts(\d+)/.exec(estimate.layout.name)[1])

test('the least cap leaves a few million vertices in a few partitions', async () => {
  const offer = await offerFor({ vertices: 3e6, edges: 3e6 })
  expect(partitionsOf(offer)).toBeLessThanOrEqual(2)
  expect(offer.capWarning()).toBeUndefined()
})

test('a cap that makes a job far slower is warned of, with one that does not', async () => {
  const size = { vertices: 3e8, edges: 3e9 }
  const tight = await offerFor(size)
  const [, mebibytes] = /times as fast with --memory (\d+)M/.exec(spell(tight.capWarning()))
  const better = await offerFor(size, mebibytes * MIB)
  expect(better.capWarning()).toBeUndefined()
  expect(partitionsOf(better)).toBeLessThan(partitionsOf(tight) / 5)
  // Far less than the values of all vertices would take.
  expect(mebibytes * MIB).toBeLessThan(8 * size.vertices)
})

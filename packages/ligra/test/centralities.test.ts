// closeness, harmonic, eigenvector, katz and hits, against NetworkX and against answers known from a graph's shape.

import { createJob, verify } from '@graphmill/algorithms'
import { Random } from '@graphmill/runtime/internal'
import { describe, expect, test } from 'vitest'
import { EAGER, times, valuesOf, withGraph } from './support.js'

/** Runs with a function that verifies each result too. */
const withRunner = (spec, use) =>
  withGraph(spec, (graph, store) =>
    use(async (algorithm, options = {}) => {
      const job = createJob(algorithm, options, store)
      const result = await graph.run(job)
      verify(job, result)
      return result
    }),
  )
const runOn = (spec, algorithm, options) =>
  withRunner(spec, (run) => run(algorithm, options).then(read))
const read = ({ store, columns, summary, iterations }) => ({
  values: valuesOf({ store, columns }),
  hubs: columns[1] && valuesOf({ store, columns: [columns[1]] }),
  iterations,
  ...summary,
})
const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits))
const unit = (values) => values.map((value) => value / Math.hypot(...values))
const ring = (size, first = 0) => times(size, (i) => [first + i, first + ((i + 1) % size)])
const path = (size) => times(size - 1, (i) => [i, i + 1])
const star = (leaves, first = 0) => times(leaves, (i) => [first, first + 1 + i])
const edgesOf = (text) => text.split(', ').map((edge) => edge.split(' ').map(Number))

// Two cycles that share an edge, a way in, a way out to a self-loop, and a vertex without edges.
const SMALL = edgesOf('0 1 2, 1 2 1, 2 0 4, 2 3 0.5, 3 1 3, 3 4 1, 4 4 1, 5 0 2, 0 2 5')

// The answers are those of NetworkX 3.7, whose closeness and harmonic go along in-edges.
test.each([
  [
    'closeness',
    {},
    true,
    [0.380952381, 0.333333333, 0.444444444, 0.380952381, 0.0, 0.347222222, 0.0],
  ],
  ['harmonic', {}, true, [2.83333333, 2.33333333, 3.0, 2.83333333, 0.0, 2.58333333, 0.0]],
  [
    'closeness',
    { direction: 'in' },
    true,
    [0.380952381, 0.444444444, 0.444444444, 0.333333333, 0.320512821, 0.0, 0.0],
  ],
  [
    'eigenvector',
    {},
    true,
    [0.320726439, 0.421625761, 0.487946695, 0.320726439, 0.615149448, 0.0, 0.0],
  ],
  [
    'katz',
    { alpha: 0.1 },
    true,
    [1.22459514, 1.23491903, 1.24595142, 1.12459514, 1.23606613, 1.0, 1.0],
  ],
  [
    'hits',
    {},
    true,
    [0.0, 0.414213562, 0.292893219, 0.0, 0.292893219, 0.0, 0.0],
    [0.353553391, 0.146446609, 0.0, 0.353553391, 0.146446609, 0.0, 0.0],
  ],
  [
    'closeness',
    { weighted: true },
    true,
    [0.205128205, 0.266666667, 0.280701754, 0.166666667, 0.0, 0.18115942, 0.0],
  ],
  [
    'harmonic',
    { weighted: true },
    true,
    [1.34126984, 2.26666667, 3.20238095, 1.70833333, 0.0, 1.28566434, 0.0],
  ],
  [
    'eigenvector',
    { weighted: true },
    true,
    [0.614364897, 0.310913123, 0.72080428, 0.0767956121, 0.0207948882, 0.0, 0.0],
  ],
  [
    'katz',
    { alpha: 0.1, weighted: true },
    true,
    [2.08753953, 1.75079064, 2.21884883, 1.11094244, 1.23454916, 1.0, 1.0],
  ],
  [
    'hits',
    { weighted: true },
    true,
    [0.0, 0.342361352, 0.62281866, 0.0, 0.0348199888, 0.0, 0.0],
    [0.688395991, 0.112863026, 0.0, 0.192431138, 0.00630984514, 0.0, 0.0],
  ],
  [
    'closeness',
    {},
    false,
    [0.520833333, 0.595238095, 0.595238095, 0.520833333, 0.347222222, 0.347222222, 0.0],
  ],
  ['harmonic', {}, false, [3.83333333, 4.0, 4.0, 3.83333333, 2.58333333, 2.58333333, 0.0]],
  [
    'eigenvector',
    {},
    false,
    [0.423459602, 0.506015756, 0.506015756, 0.463654359, 0.264471558, 0.153809963, 0.0],
  ],
  [
    'katz',
    { alpha: 0.1 },
    false,
    [1.39865587, 1.42334658, 1.42334658, 1.41146335, 1.26794037, 1.13986559, 1.0],
  ],
  [
    'hits',
    {},
    false,
    [0.182728346, 0.218352404, 0.218352404, 0.200072909, 0.11412293, 0.066371007, 0.0],
    [0.182728346, 0.218352404, 0.218352404, 0.200072909, 0.11412293, 0.066371007, 0.0],
  ],
  [
    'closeness',
    { weighted: true },
    false,
    [0.277777778, 0.378787879, 0.378787879, 0.347222222, 0.260416667, 0.18115942, 0.0],
  ],
  [
    'harmonic',
    { weighted: true },
    false,
    [1.84126984, 2.81666667, 4.2, 4.13419913, 2.44273504, 1.28566434, 0.0],
  ],
  [
    'eigenvector',
    { weighted: true },
    false,
    [0.606045415, 0.461415833, 0.530408255, 0.299316007, 0.0633809833, 0.211811817, 0.0],
  ],
  [
    'katz',
    { alpha: 0.1, weighted: true },
    false,
    [2.76605944, 2.38919989, 2.44394272, 1.97197909, 1.3302199, 1.55321189, 1.0],
  ],
  [
    'hits',
    { weighted: true },
    false,
    [0.278977843, 0.212401234, 0.244160169, 0.137782635, 0.0291758498, 0.0975022703, 0.0],
    [0.278977843, 0.212401234, 0.244160169, 0.137782635, 0.0291758498, 0.0975022703, 0.0],
  ],
])('%s with %j, directed: %s', async (algorithm, options, directed, values, hubs) => {
  for (const codec of ['raw', 'byte']) {
    const spec = { vertices: 7, edges: SMALL, directed, codec, order: 'degree' }
    expect(await runOn(spec, algorithm, options)).toMatchObject({
      values: near(values),
      hubs: hubs && near(hubs),
    })
  }
})

describe('closeness and harmonic', () => {
  const SIZE = 300

  test.each([
    ['each with its own batches', { threads: 2 }],
    ['sharing each batch', { threads: 2, tuning: EAGER }],
    ['in JavaScript', { threads: 2, codec: 'nibble' }],
  ])('follow a path for more hops than a batch has bits, %s', (_, settings) =>
    withRunner({ edges: path(SIZE), ...settings }, async (run) => {
      const ahead = times(SIZE, (vertex) => SIZE - 1 - vertex)
      expect(valuesOf(await run('closeness'))).toEqual(
        near(
          ahead.map((count) => (count / (SIZE - 1)) * (2 / (count + 1))),
          12,
        ),
      )
      const harmonicNumber = (count) => times(count, (i) => 1 / (i + 1)).reduce((a, b) => a + b, 0)
      expect(valuesOf(await run('harmonic', { direction: 'in' }))).toEqual(
        near(times(SIZE, harmonicNumber), 12),
      )
    }),
  )

  test('are exact from any samples where all distances are equal', () => {
    const edges = times(36, (i) => [i % 6, Math.floor(i / 6), 4])
    return withRunner({ edges }, async (run) => {
      const options = { samples: 2, weighted: true }
      expect(valuesOf(await run('closeness', options))).toEqual(Array(6).fill(1 / 4))
      expect(valuesOf(await run('harmonic', options))).toEqual(Array(6).fill(5 / 4))
    })
  })

  test('draw the same samples in any order of the store, and others for another seed', async () => {
    const random = new Random(3)
    const edges = times(2000, () => [random.below(400), random.below(random.below(400) + 1)])
    const sampled = async (order, threads, seed) =>
      (await runOn({ edges, order, threads }, 'closeness', { samples: 150, seed })).values
    const first = await sampled('input', 1, 5)
    expect(await sampled('degree', 2, 5)).toEqual(first)
    expect(await sampled('input', 1, 6)).not.toEqual(first)
  })

  test.each(['raw', 'byte'])('take weights of every size, under the codec %s', (codec) => {
    const random = new Random(4)
    const weight = () => 10 ** (200 * random.fraction() - 100)
    const edges = times(500, () => [random.below(120), random.below(120), weight()])
    return withRunner({ edges, codec }, async (run) => {
      expect((await run('harmonic', { weighted: true, direction: 'both' })).iterations).toBe(120)
    })
  })
})

describe('eigenvector', () => {
  test('settles on a bipartite graph', async () =>
    expect(await runOn({ edges: star(9), directed: false }, 'eigenvector')).toMatchObject({
      values: near(unit([3, ...Array(9).fill(1)])),
      eigenvalue: expect.closeTo(3, 9),
      converged: true,
    }))

  test('settles on a long directed cycle with a way in', async () =>
    expect(await runOn({ edges: [...ring(20), [20, 0]] }, 'eigenvector')).toMatchObject({
      values: near(unit([...Array(20).fill(1), 0])),
      converged: true,
    }))

  test('shares among parts with equal eigenvalues as all ones do', async () => {
    // Both have the eigenvalue 2. The star's vector (2, 1, 1, 1, 1) takes 6/8 of all ones.
    const edges = [...star(4), ...ring(3, 5), [8, 9]]
    const { values } = await runOn({ edges, directed: false }, 'eigenvector')
    expect(values).toEqual(near(unit([1.5, 0.75, 0.75, 0.75, 0.75, 1, 1, 1, 0, 0])))
  })

  test('counts what flows into one of two equal cycles', async () => {
    const { values } = await runOn({ edges: [...ring(2), ...ring(2, 2), [4, 0]] }, 'eigenvector')
    expect(values).toEqual(near(unit([1.5, 1.5, 1, 1, 0])))
  })

  test('gives all to the last of two equal cycles in a row', async () => {
    const { values } = await runOn({ edges: edgesOf('0 0, 0 1, 1 1') }, 'eigenvector')
    expect(values).toEqual(near([0, 1], 4))
  })

  test('is not misled by a dense part without cycles', async () => {
    // Thirty layers of four look like an eigenvalue near 4 for as long as walks last in them.
    const layers = times(29 * 16, (i) => [i >> 2, 4 * ((i >> 4) + 1) + (i & 3)])
    const edges = [...layers, [120, 120], ...edgesOf('121 121, 121 122, 122 121')]
    const golden = (1 + Math.sqrt(5)) / 2
    expect(await runOn({ edges }, 'eigenvector')).toMatchObject({
      values: near(unit([...Array(121).fill(0), golden, 1])),
      eigenvalue: expect.closeTo(golden, 7),
    })
  })

  test('needs far fewer rounds on a long path than power iteration', async () => {
    const found = await runOn({ edges: path(100), directed: false }, 'eigenvector')
    expect(found.values).toEqual(
      near(unit(times(100, (i) => Math.sin(((i + 1) * Math.PI) / 101))), 6),
    )
    expect(found.iterations).toBeLessThan(1000)
  })

  test.each([1e-200, 1e200])('takes weights of %d', async (weight) => {
    const edges = star(4).map((ends) => [...ends, weight])
    const found = await runOn({ edges, directed: false }, 'eigenvector', { weighted: true })
    expect(found.eigenvalue / weight).toBeCloseTo(2, 9)
  })

  test.each([
    ['a directed path', { edges: path(200), codec: 'byte' }, {}],
    ['a graph without edges', { vertices: 3, edges: [], directed: false }, {}],
    ['a cycle with an edge of weight zero', { edges: edgesOf('0 1 1, 1 0 0') }, { weighted: true }],
  ])('refuses %s, and suggests katz', (_, spec, options) =>
    expect(runOn(spec, 'eigenvector', options)).rejects.toThrow(/no cycle.*Run katz/),
  )

  test('says when it has not converged', async () => {
    const edges = [...ring(400), [400, 0]]
    expect((await runOn({ edges }, 'eigenvector')).converged).toBe(false)
  })
})

describe('hits', () => {
  test('starts from equal hubs, which settles the shares of equal parts', async () => {
    // Vertex 0 points to two others, and two others point to vertex 5.
    expect(await runOn({ edges: edgesOf('0 1, 0 2, 3 5, 4 5') }, 'hits')).toMatchObject({
      values: near([0, 1 / 4, 1 / 4, 0, 0, 1 / 2]),
      hubs: near([1 / 3, 0, 0, 1 / 3, 1 / 3, 0]),
    })
  })

  test('scores all alike where there are no edges', async () =>
    expect(await runOn({ vertices: 2, edges: [] }, 'hits')).toMatchObject({
      values: [0.5, 0.5],
      hubs: [0.5, 0.5],
    }))

  test('keeps its hubs through a later run', () =>
    withRunner({ edges: star(2), threads: 2 }, async (run) => {
      const result = await run('hits')
      await run('closeness')
      await run('hits', { tolerance: 0.1 })
      await run('katz')
      expect(read(result).hubs).toEqual([1, 0, 0])
    }))
})

describe('katz', () => {
  test('chooses an alpha that converges even where every degree is the highest', async () => {
    const { values, alpha } = await runOn({ edges: ring(5), directed: false }, 'katz')
    expect(alpha).toBeLessThan(1 / 2)
    expect(values).toEqual(near(Array(5).fill(1 / (1 - 2 * alpha))))
  })

  test('takes any alpha where there is no cycle', async () => {
    const { values } = await runOn({ edges: path(50) }, 'katz', { alpha: 2 })
    expect(values).toEqual(times(50, (vertex) => 2 ** (vertex + 1) - 1))
  })

  test.each([
    ['far beyond the limit', { edges: ring(3) }, { alpha: 1e200 }],
    ['just beyond it', { edges: [...ring(3), [3, 0]] }, { alpha: 1.0001 }],
    [
      'at it, whatever the tolerance',
      { edges: star(4), directed: false },
      { alpha: 0.5, tolerance: 10 },
    ],
  ])('is an error with an alpha %s', (_, spec, options) =>
    expect(runOn(spec, 'katz', options)).rejects.toThrow(/diverges/),
  )

  test('says when it is too slow', async () =>
    expect((await runOn({ edges: ring(3) }, 'katz', { alpha: 0.9995 })).converged).toBe(false))
})

const NAMES = ['closeness', 'harmonic', 'eigenvector', 'katz', 'hits']

test.each(NAMES)(
  '%s refuses negative weights, and takes a graph without vertices',
  async (name) => {
    const edges = edgesOf('0 1 1, 1 0 -1')
    await expect(runOn({ edges }, name, { weighted: true })).rejects.toThrow(/range from -1 to 1/)
    expect((await runOn({ edges: [] }, name)).values).toEqual([])
  },
)

test('a graph that the threads share gets the same on any number of them, and under a codec', async () => {
  const random = new Random(5)
  const end = () => random.below(random.below(1500) + 1)
  const edges = times(75_000, () => [end(), end(), 1 + random.below(300)])
  const answersWith = (settings) =>
    withGraph({ edges, ...settings }, async (graph, store) => {
      const answers = []
      for (const name of NAMES.slice(2))
        for (const weighted of [false, true])
          answers.push(valuesOf(await graph.run(createJob(name, { weighted }, store))))
      answers.push(valuesOf(await graph.run(createJob('closeness', { samples: 130 }, store))))
      return answers
    })
  const tuning = { chunkWork: 256 }
  const first = await answersWith({ threads: 1, tuning })
  expect(await answersWith({ threads: 2, tuning })).toEqual(first)
  expect(await answersWith({ threads: 2, codec: 'byte-rle' })).toEqual(
    first.map((each) => near(each, 8)),
  )
})

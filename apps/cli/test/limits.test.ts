import { describe, expect, test } from 'vitest'
import { workplace } from './support.js'

const RING = Array.from({ length: 2000 }, (_, i) => `${i} ${(i + 1) % 2000}\n`).join('')

describe.skipIf(process.platform !== 'linux')('under a limit on address space', () => {
  test.each(['-v 2000000', '-d 900000'])('ulimit %s leads to fewer threads', async (limits) => {
    const place = workplace({ 'g.txt': RING })
    const { threads, summary } = await place.json('run wcc g.txt --threads 64', { limits })
    expect(summary).toMatchObject({ largest: 2000 })
    expect(threads).toBeLessThan(16)
  })

  test('what cannot fit is refused, with a limit that is enough', async () => {
    const place = workplace({ 'g.txt': RING })
    const command = 'run wcc g.txt --engine graphslice --workers 8'
    const { code, stderr } = await place.run(command, { limits: '-v 1800000' })
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/more memory than `ulimit -v` allows/),
    ])
    const limits = /Run it under `ulimit (-v \d+)`/.exec(stderr)[1]
    expect(await place.json(command, { limits })).toMatchObject({ workers: 8 })
  })

  test('a decoder that cannot be had is named, with the way round it', async () => {
    const place = workplace({ 'g.zst': Buffer.from('28b52ffd20042100003120320a', 'hex') })
    expect(await place.json('info g.zst')).toMatchObject({ edges: 1 })
    const { code, stderr } = await place.run('info g.zst', { limits: '-v 3000000' })
    expect([code, stderr]).toEqual([1, expect.stringMatching(/ulimit -v.*with zstd -dk/)])
  })
})

import { expect, test } from 'vitest'
import { describeProgress } from '../src/progress-bar.js'
import { workplace } from './support.js'

test('a table lines up where characters take two columns, or none', async () => {
  const place = workplace({ 'g.txt': '東京都 abc\n東京都 cafe\u0301\nabc cafe\u0301\n' })
  const { stdout } = await place.run('run bfs g.txt --source 東京都 --no-header')
  expect(stdout.trimEnd().split('\n').slice(-4)).toEqual([
    'id      hops',
    '東京都     0',
    'abc        1',
    'cafe\u0301       1',
  ])
})

test.each([
  [{ done: 1, total: 4 }, ' 25% bfs'],
  [{ done: 1, total: 4, secondsLeft: 12.4 }, ' 25% bfs, about 12 s left'],
  [{ done: 3, total: 10_000, secondsLeft: 9000 }, '░ 0.03% bfs, about 2.5 h left'],
  [{ done: 0 }, 'bfs, for 3 min'],
  [{ done: 1200.5 }, 'bfs: 1,200 done and 50% of the next, for 3 min'],
])('progress of %j ends with "%s"', (progress, text) => {
  expect(describeProgress({ phase: 'bfs', ...progress }, 180).slice(-text.length)).toBe(text)
})

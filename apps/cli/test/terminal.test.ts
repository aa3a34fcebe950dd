import { expect, test } from 'vitest'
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

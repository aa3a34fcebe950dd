import { expect, test } from 'vitest'
import { workplace } from './support.js'

const FILES = {
  'bad.txt': '1 2\n2 3\n4\n',
  'g.txt': '1 2\n2 3\n',
  'throws.mjs': 'export function ligra() {\n  null.boom\n}\n',
}

test.each([
  [1, 'run wcc missing.txt', /missing\.txt: there is no such file/],
  [1, 'import bad.txt store', /bad\.txt, line 3: /],
  [1, 'export bad.txt out.mtx', /bad\.txt, line 3: /],
  [1, 'run bfs g.txt --source 9 --output r.tsv', /source "9" is not a vertex/],
  [1, 'run wcc g.txt --output nowhere/r.tsv', /Cannot write nowhere\/r\.tsv/],
  [1, 'run wcc g.txt --memory 10M', /needs .* of memory.*--memory \d+M/],
  [1, 'run wcc .', /is not a store/],
  [1, 'run ./throws.mjs g.txt --output r.tsv', /throws\.mjs, line 2: TypeError/],
  [2, 'run pagernk g.txt', /no algorithm "pagernk".*pagerank/],
  [2, 'run bfs g.txt', /needs --source/],
  [2, 'run wcc g.txt --damping 0.5', /--damping does not apply to wcc/],
  [2, 'run pagerank g.txt --damping 2', /from 0 to 1/],
  [2, 'run wcc g.txt --thread 2', /Did you mean --threads/],
  [2, 'run wcc g.txt --threads 0', /whole number/],
  [2, 'run wcc g.txt --memory lots', /512M/],
  [2, 'run wcc g.txt --directed --undirected', /cannot be used with/],
  [2, 'run wcc g.txt --output g.txt', /also an input/],
  [2, 'generate kron out.txt --scale 99', /--scale/],
])('exit code %i, one message and nothing left: %s', async (code, command, message) => {
  const place = workplace(FILES)
  const outcome = await place.run(`${command} --quiet`)
  expect(outcome).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) })
  expect(outcome.stderr).toMatch(message)
  expect(place.list()).toEqual(Object.keys(FILES))
})

test('a reading option that a store cannot honour is refused', async () => {
  const place = workplace(FILES)
  await place.json('import g.txt store')
  expect(await place.run('run wcc store --undirected')).toMatchObject({ code: 2 })
})

test('a write that fails names the path and leaves no store', async () => {
  const place = workplace()
  await place.json('generate uniform g.txt --scale 12')
  const { code, stderr } = await place.run('import g.txt store', { limits: '-f 64' })
  expect({ code, stderr }).toEqual({
    code: 1,
    stderr: expect.stringMatching(/^error: Cannot write \//),
  })
  expect(place.list()).toEqual(['g.txt'])
})

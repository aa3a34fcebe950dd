import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { containerCores, containerRoom, ScratchFolder } from '@graphmill/runtime/internal'
import { expect, onTestFinished, test } from 'vitest'

function rootWith(files) {
  const root = new ScratchFolder()
  onTestFinished(() => root.remove())
  for (const [name, text] of Object.entries(files)) {
    const path = join(root.path, name.replace('~', 'sys/fs/cgroup'))
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
  }
  return root.path
}

const roomWith = (files) => containerRoom(rootWith(files))

test('without a limit there is all the room', () => {
  expect(roomWith({})).toBe(Infinity)
  expect(roomWith({ 'proc/self/cgroup': '0::/\n', '~/memory.max': 'max\n' })).toBe(Infinity)
})

test("a pod's limit counts, less what its other processes hold and not the page cache", () => {
  const files = {
    'proc/self/cgroup': '0::/pod/job\n',
    '~/pod/job/memory.max': '900\n',
    '~/pod/job/memory.stat': 'anon 100\nfile 700\n',
    '~/pod/memory.max': '1000\n',
    '~/pod/memory.stat': 'anon 400\nfile 550\nshmem 50\nanon_thp 7\n',
  }
  expect(roomWith(files)).toBe(550)
})

test('the first version of control groups is read too, where a container sees only its own', () => {
  const files = {
    'proc/self/cgroup': '5:cpu:/x\n4:memory:/docker/abc\n',
    '~/memory/memory.limit_in_bytes': '1000\n',
    '~/memory/memory.stat': 'rss 1\ntotal_cache 600\ntotal_rss 300\n',
  }
  expect(roomWith(files)).toBe(700)
})

test.each([
  [Infinity, {}],
  [Infinity, { 'proc/self/cgroup': '0::/\n', '~/cpu.max': 'max 100000\n' }],
  [
    1.5,
    {
      'proc/self/cgroup': '0::/pod/job\n',
      '~/pod/job/cpu.max': '400000 100000\n',
      '~/pod/cpu.max': '150000 100000\n',
    },
  ],
  ...[
    [0.5, '50000'],
    [Infinity, '-1'],
  ].map(([cores, quota]) => [
    cores,
    {
      'proc/self/cgroup': '6:cpuset:/x\n5:cpu,cpuacct:/docker/abc\n',
      '~/cpu/cpu.cfs_quota_us': `${quota}\n`,
      '~/cpu/cpu.cfs_period_us': '100000\n',
    },
  ]),
])('a CPU quota of %d cores is found', (cores, files) => {
  expect(containerCores(rootWith(files))).toBe(cores)
})

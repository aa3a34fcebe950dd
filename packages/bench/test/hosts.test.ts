import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { afterAll, expect, test, vi } from 'vitest'
import { execute } from '../src/execute.js'
import { Hosts } from '../src/hosts.js'

const scratch = new ScratchFolder()
afterAll(() => scratch.remove())
const folder = scratch.path
const lab = {
  folder,
  path: (name) => join(folder, name),
  execute: (command, options) => execute(command, { folder, ...options }),
}
const works = (program, ...args) => spawnSync(program, args).status === 0
const mayMakeHosts = works('unshare', '--net', '--mount', 'ip', 'link')

for (const program of ['mpirun.openmpi', 'mpirun.mpich'])
  test.runIf(mayMakeHosts && works(program, '--version'))(
    `${program} starts a rank on each limited host, and none is left afterwards`,
    async ({ skip }) => {
      const outcome = await Hosts.with(lab, 2, async (hosts) => {
        await hosts.limitTo(250)
        const launcher = await hosts.launcher(program)
        const script = 'echo $(hostname) $(PATH=/usr/sbin:/sbin:$PATH tc qdisc show dev eth0)'
        const environment = { TMPDIR: folder }
        const { output } = await lab.execute([...launcher, 'sh', '-c', script], { environment })
        return { lines: output.trim().split('\n').sort(), holder: launcher[1].split('=')[1] }
      })
      if (/qdisc kind is unknown/.test(outcome)) skip()
      expect(outcome.lines).toEqual(
        [0, 1].map((host) => expect.stringMatching(`^host-${host} qdisc tbf .*rate 250Mbit`)),
      )
      await vi.waitUntil(() => !existsSync(`/proc/${outcome.holder}`), { timeout: 10_000 })
    },
  )

test('where there can be no hosts, it says why', async () => {
  const refusing = { ...lab, execute: () => lab.execute(['sh', '-c', 'echo no veth >&2; exit 2']) }
  const use = vi.fn()
  expect(await Hosts.with(refusing, 2, use)).toMatch(mayMakeHosts ? /no veth/ : /\w/)
  expect(use).not.toHaveBeenCalled()
})

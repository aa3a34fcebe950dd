// A cluster of network namespaces: three hosts, and a switch that joins them to nothing else.

import { execFileSync, spawnSync } from 'node:child_process'
import { chmodSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import {
  IS_REQUIRED,
  LAUNCHERS,
  NEWER_LAUNCHERS,
} from '../../../packages/graphslice/test/mpi/launchers.js'
import { workplace } from './support.js'

const PREFIX = `graphmill-${process.pid}`
const HOSTS = [1, 2, 3].map((number) => `10.77.0.${number}`)
const SPACES = ['switch', ...HOSTS].map((name) => `${PREFIX}-${name}`)
const ip = (words) => execFileSync('ip', words.split(' '))
const mayMakeHosts = spawnSync('unshare', ['--net', '--mount', 'ip', 'link']).status === 0

/** In place of ssh. Each host has its own name and temporary folder, and they share the rest. */
const AGENT = `#!/bin/sh
host=$1; shift
export TMPDIR="$TMPDIR/$host"; mkdir -p "$TMPDIR"
exec ip netns exec "${PREFIX}-$host" unshare --uts sh -c "hostname host-\${host##*.}; $*"
`
/** Every round shows in the answer. While a file says so, the third host stops in round 25. */
const PROGRAM = `
import { existsSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
const isHeld = existsSync('hold') && hostname() === 'host-3'
export default {
  init: (vertex) => vertex.rank, combine: 'sum', everyRound: true, rounds: 40, kind: 'integer',
  apply(value, heard, vertex, { round }) {
    if (isHeld && round === 25) {
      writeFileSync('pid-' + process.pid, '')
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000)
    }
    return (31 * value + heard + round) % 1000003
  },
}`

describe.skipIf(!IS_REQUIRED && !mayMakeHosts)('on three hosts', () => {
  beforeAll(() => {
    const [hub, ...spaces] = SPACES
    for (const space of SPACES) ip(`netns add ${space}`)
    ip(`-n ${hub} link add bridge0 up type bridge`)
    for (const [index, space] of spaces.entries()) {
      ip(`-n ${hub} link add port${index} type veth peer name eth0 netns ${space}`)
      ip(`-n ${hub} link set port${index} master bridge0 up`)
      ip(`-n ${space} address add ${HOSTS[index]}/24 dev eth0`)
      for (const device of ['lo', 'eth0']) ip(`-n ${space} link set ${device} up`)
    }
  })
  afterAll(() => {
    for (const space of SPACES) spawnSync('ip', ['netns', 'delete', space])
  })

  const launchers = [...LAUNCHERS, ...(process.env.GRAPHMILL_TEST_THOROUGH ? NEWER_LAUNCHERS : [])]
  for (const { family, isSkipped, on, across } of launchers) {
    test.skipIf(isSkipped)(`${family} loses a rank, and resumes to the same answer`, async () => {
      const { folder, start, json, text, list } = workplace({
        agent: AGENT,
        'rounds.mjs': PROGRAM,
        hold: '',
      })
      chmodSync(join(folder, 'agent'), 0o755)
      await json('generate kron edges.txt --scale 9')
      await json('import edges.txt store')
      await json('run ./rounds.mjs store --engine ligra --output expected.tsv')
      const launcher = [
        ...['ip', 'netns', 'exec', SPACES[1], ...on('eth0')],
        ...[...across(HOSTS, join(folder, 'agent')), '-n', '3'],
      ]
      const job =
        'run ./rounds.mjs store --transport mpi --checkpoint saved --resume --output actual.tsv --json'

      const doomed = start(job, { launcher })
      const pid = await vi.waitUntil(
        () => {
          expect(doomed.child.exitCode, doomed.output.stderr).toBe(null)
          return Number(
            list()
              .join()
              .match(/pid-(\d+)/)?.[1],
          )
        },
        { timeout: 60_000 },
      )
      process.kill(pid, 'SIGKILL')
      expect((await doomed.ended).code).not.toBe(0)
      expect(list()).not.toContain('actual.tsv')
      expect(readdirSync(join(folder, 'saved'))).toHaveLength(2)

      rmSync(join(folder, 'hold'))
      const { code, stdout, stderr } = await start(job, { launcher }).ended
      expect(code, stderr).toBe(0)
      expect(JSON.parse(stdout)).toMatchObject({ workers: 3, resumedFrom: 20, iterations: 40 })
      expect(text('actual.tsv')).toBe(text('expected.tsv'))
    })
  }
})

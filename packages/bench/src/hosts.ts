// A cluster on one machine: network namespaces, and a switch that joins them to nothing else.
//
// The namespaces have no names. Each lasts as long as a process that waits for our end of a pipe, so
// none is left behind, however this process ends.

import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { InputError } from '@graphmill/runtime'
import { adopt, endChildren } from './children.js'
import type { Lab } from './lab.js'

const DEVICE = 'eth0'
/** `ip` and `tc` are often not on a user's path. */
const PATH = `/usr/sbin:/sbin:${process.env.PATH}`
/** MPI looks for its devices in /sys, which shows those of the namespace that mounted it. */
const HOLDER = 'mount -t sysfs sysfs /sys && hostname "$0" && echo && exec cat'

const addressOf = (host: number) => `10.78.${host >> 7}.${1 + (host & 127)}`

export class Hosts {
  /** The switch's, and then each host's. */
  private readonly holders: ChildProcess[] = []

  private constructor(
    private readonly lab: Lab,
    private readonly count: number,
  ) {}

  /** Where they cannot be made, it returns the reason and leaves `use` out. */
  static async with<T>(
    lab: Lab,
    count: number,
    use: (hosts: Hosts) => Promise<T>,
  ): Promise<T | string> {
    const hosts = new Hosts(lab, count)
    try {
      const obstacle = await hosts.connect().catch((error) => {
        if (error instanceof InputError) return error.message
        throw error
      })
      return obstacle ?? (await use(hosts))
    } finally {
      endChildren(hosts.holders)
    }
  }

  /** Of each host's link, both ways. */
  async limitTo(megabits: number): Promise<void> {
    const bucket = `root tbf rate ${megabits}mbit burst 256kb latency 50ms`
    for (let host = 0; host < this.count; host++) {
      await this.inside(0, `tc qdisc replace dev port${host} ${bucket}`)
      await this.inside(host + 1, `tc qdisc replace dev ${DEVICE} ${bucket}`)
    }
  }

  /** The words that start a rank on each host, with Open MPI's launcher or MPICH's, held to TCP. */
  async launcher(program: string): Promise<string[]> {
    const addresses = Array.from({ length: this.count }, (_, host) => addressOf(host))
    const agent = this.writeAgent(addresses)
    const { output, errors } = await this.lab.execute([program, '--version'])
    const settings = /Open ?(MPI|RTE)/.test(output + errors)
      ? `--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl tcp,self --mca btl_tcp_if_include ${DEVICE} --host ${addresses} --mca plm_rsh_agent`
      : `-iface ${DEVICE} -genv MPIR_CVAR_NOLOCAL 1 -genv UCX_TLS tcp,self -genv UCX_NET_DEVICES ${DEVICE} -genv FI_PROVIDER tcp -hosts ${addresses} -launcher rsh -launcher-exec`
    return [...this.enter(1), program, ...settings.split(' '), agent, '-n', `${this.count}`]
  }

  private async connect(): Promise<undefined> {
    await this.hold('switch')
    await this.inside(0, 'ip link add bridge0 up type bridge')
    for (let host = 0; host < this.count; host++) {
      const pid = await this.hold(`host-${host}`)
      await this.inside(0, `ip link add port${host} type veth peer name ${DEVICE} netns ${pid}`)
      await this.inside(0, `ip link set port${host} master bridge0 up`)
      await this.inside(host + 1, `ip address add ${addressOf(host)}/16 dev ${DEVICE}`)
      for (const device of ['lo', DEVICE]) await this.inside(host + 1, `ip link set ${device} up`)
    }
    await this.limitTo(1000)
  }

  private async hold(name: string): Promise<number | undefined> {
    const holder = spawn('unshare', ['--net', '--uts', '--mount', 'sh', '-c', HOLDER, name], {
      env: { PATH },
    })
    this.holders.push(adopt(holder))
    let errors = ''
    holder.stderr.on('data', (text) => {
      errors += text
    })
    const ended = once(holder, 'close').then(
      () => errors.trim() || 'unshare ended.',
      (error: Error) => `${error.message}.`,
    )
    const obstacle = await Promise.race([once(holder.stdout, 'data').then(() => ''), ended])
    if (obstacle) throw new InputError(obstacle)
    return holder.pid
  }

  private enter(space: number): string[] {
    const target = `--target=${this.holders[space].pid}`
    return ['nsenter', target, '--net', '--uts', '--mount', `--wd=${this.lab.folder}`]
  }

  private inside(space: number, line: string) {
    return this.lab.execute([...this.enter(space), ...line.split(' ')], { environment: { PATH } })
  }

  /** It takes the place of ssh. Each host has its own temporary folder. */
  private writeAgent(addresses: string[]): string {
    const path = this.lab.path('agent')
    const cases = addresses.map(
      (address, host) => `${address}) pid=${this.holders[host + 1].pid};;`,
    )
    const lines = [
      '#!/bin/sh',
      `case $1 in ${cases.join(' ')} *) exit 1;; esac`,
      'export TMPDIR="$TMPDIR/$1"; mkdir -p "$TMPDIR"; shift',
      'exec nsenter --target=$pid --net --uts --mount --wd=. sh -c "$*"',
    ]
    writeFileSync(path, `${lines.join('\n')}\n`, { mode: 0o755 })
    return path
  }
}

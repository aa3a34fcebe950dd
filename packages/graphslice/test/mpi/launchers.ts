// Debian's two MPI launchers and two newer ones, held to TCP on one interface.

import { spawnSync } from 'node:child_process'

/** With this, a test that lacks what it needs fails instead of being skipped. */
export const IS_REQUIRED = process.env.GRAPHMILL_TEST_MPI === 'required'

const wordsOf = (text) => text.trim().split(/\s+/)

/** `agent` takes the place of ssh. */
export const LAUNCHERS = [
  {
    family: 'Open MPI',
    program: 'mpirun.openmpi',
    library: 'libmpi.so.40',
    on: (device) =>
      wordsOf(`mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1
        --mca btl tcp,self --mca btl_tcp_if_include ${device} --mca oob_tcp_if_include ${device}`),
    across: (hosts, agent) => ['--mca', 'plm_rsh_agent', agent, '--host', hosts.join()],
  },
  {
    family: 'MPICH',
    program: 'mpirun.mpich',
    library: 'libmpich.so.12',
    on: (device) =>
      wordsOf(`mpirun.mpich -iface ${device} -genv MPIR_CVAR_NOLOCAL 1
        -genv UCX_TLS tcp,self -genv UCX_NET_DEVICES ${device}`),
    across: (hosts, agent) => ['-launcher', 'rsh', '-launcher-exec', agent, '-hosts', hosts.join()],
  },
].map((launcher) => ({
  ...launcher,
  isSkipped: !IS_REQUIRED && spawnSync(launcher.program, ['--version']).status !== 0,
  locally: (ranks) => [...launcher.on('lo'), '-n', `${ranks}`],
}))

/** Open MPI 5 takes the loopback only where there is no other interface. */
const WITH_LOOPBACK_ONLY = ['unshare', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh']

/** Each is installed in a folder of its own, which is on no search path. */
export const NEWER_LAUNCHERS = [
  { ...LAUNCHERS[0], prefix: process.env.GRAPHMILL_TEST_OPEN_MPI_5, before: WITH_LOOPBACK_ONLY },
  { ...LAUNCHERS[1], prefix: process.env.GRAPHMILL_TEST_MPICH_5, before: [] },
].map(({ family, on: older, across, prefix, before }) => {
  const on = (device) => [`${prefix}/bin/mpirun`, ...older(device).slice(1)]
  const locally = (ranks) => [...before, ...on('lo'), '-n', `${ranks}`]
  return { family: `${family} 5`, prefix, isSkipped: !prefix, on, across, locally }
})

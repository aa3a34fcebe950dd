// Counts the file operations below one folder, and makes the k-th go wrong.

import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { constants } from 'node:os'
import { getSystemErrorName } from 'node:util'

const BY_PATH = 'openSync mkdirSync renameSync rmSync readdirSync readFileSync statSync lstatSync'
const BY_DESCRIPTOR = 'readSync writeSync fsyncSync fstatSync closeSync'
const CHANGING = /^(mkdir|rename|rm|write)Sync$/

/** As Node makes it, which has no name for some codes. */
function failure(name, syscall) {
  const errno = -constants.errno[name]
  const code = getSystemErrorName(errno)
  return Object.assign(new Error(`${code}, ${syscall}`), { code, errno, syscall })
}
const changes = (name, [, flags]) => CHANGING.test(name) || (name === 'openSync' && /w/.test(flags))
const takesSpace = (name, args) =>
  name === 'fsyncSync' || (name !== 'rmSync' && changes(name, args))

const { fstatSync } = fs
const isFolder = (descriptor) => fstatSync(descriptor).isDirectory()

/** Which operations each fault can strike, whether it lasts, and what it does. */
export const FAULTS = {
  error: {
    strikes: () => true,
    act(name, call) {
      // The system frees a descriptor whatever it reports.
      if (name === 'closeSync') call()
      throw failure('EIO', name)
    },
  },
  'short transfer': {
    strikes: (name) => name === 'writeSync' || name === 'readSync',
    act: (_, __, original, [file, bytes, offset, length, position]) =>
      original(file, bytes, offset, Math.ceil(length / 2), position),
  },
  'full disk': {
    strikes: takesSpace,
    lasts: true,
    act(name) {
      throw failure('ENOSPC', name)
    },
  },
  // A kill at any other operation leaves what one at the next of these does.
  kill: { strikes: changes, act: () => process.kill(process.pid, 'SIGKILL') },
}

export const failingFolderSync = (code) => ({
  strikes: (name, [descriptor]) => name === 'fsyncSync' && isFolder(descriptor),
  lasts: true,
  act() {
    throw failure(code, 'fsync')
  },
})

/** From then on, no open file can be read. */
export const staleHandle = (code) => ({
  strikes: (name) => name === 'readSync' || name === 'fstatSync',
  lasts: true,
  act(name) {
    throw failure(code, name.replace('Sync', ''))
  },
})

/** Resolves to whether the k-th operation came, and to the error if the work then failed. */
export async function withFault(folder, fault, k, work) {
  const { strikes, lasts, act } = FAULTS[fault] ?? fault
  const names = `${BY_PATH} ${BY_DESCRIPTOR}`.split(' ')
  const originals = Object.fromEntries(names.map((name) => [name, fs[name]]))
  const open = new Set()
  let [count, depth] = [0, 0]
  for (const [name, original] of Object.entries(originals)) {
    fs[name] = (...args) => {
      const isOurs = open.has(args[0]) || `${args[0]}`.startsWith(folder)
      if (!isOurs || depth > 0) return original(...args)
      const call = () => {
        if (name === 'closeSync') open.delete(args[0])
        const outcome = original(...args)
        if (name === 'openSync') open.add(outcome)
        return outcome
      }
      const isStruck = strikes(name, args) && (++count === k || (lasts && count > k))
      depth++
      try {
        return isStruck ? act(name, call, original, args) : call()
      } finally {
        depth--
      }
    }
  }
  syncBuiltinESMExports()
  const error = await work().then(
    () => undefined,
    (cause) => cause,
  )
  Object.assign(fs, originals)
  syncBuiltinESMExports()
  for (const descriptor of open) fs.closeSync(descriptor)
  return { wasStruck: count >= k, error }
}

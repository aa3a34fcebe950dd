// The entry that threads load to run a kernel.

import { Checkpoints } from '@graphmill/engine/internal/checkpoints'
import type { Thread } from '@graphmill/runtime'
import { Arena, File } from '@graphmill/runtime/internal'
import { type StoreHandle, StoreReader } from '@graphmill/shard-format/internal'
import { type DiskRequest, diskTask, ValueFile } from './disk/disk-task.js'
import { KERNELS } from './kernel-list.js'
import type { Kernel } from './kernels/kernel.js'
import { ON_DEMAND, onDemandOf } from './on-demand/on-demand.js'

export interface KernelRequest extends DiskRequest {
  store: StoreHandle
  partitions: number
  isOnDemand: boolean
  /** Each thread's own part of the workspace, from its start. */
  threadBytes: number
}

class CountedFile extends ValueFile {
  bytesRead = 0
  bytesWritten = 0

  override readUpTo(into: ArrayBufferView, position: number): number {
    const bytes = super.readUpTo(into, position)
    this.bytesRead += bytes
    return bytes
  }

  override write(from: ArrayBufferView, position: number): void {
    super.write(from, position)
    this.bytesWritten += from.byteLength
  }
}

class CountedStore extends StoreReader {
  bytesRead = 0

  override file(name: Parameters<StoreReader['file']>[0]) {
    const file = super.file(name)
    const read = file.read.bind(file)
    file.read = (into, position) => {
      read(into, position)
      this.bytesRead += into.byteLength
    }
    return file
  }
}

export const run = diskTask((team, request: KernelRequest, module) => {
  const { job, partitions, workspace, threadBytes, values, result, checkpoints } = request
  const store = new CountedStore(request.store)
  const { graph } = store
  const file = new CountedFile(values.path, values.descriptor)
  const runOn = (thread: Thread, kernel: Kernel | undefined) =>
    (kernel as Kernel).run({
      thread,
      job,
      module,
      partitions,
      store,
      graph,
      own: new Arena(workspace, thread.index * threadBytes, (thread.index + 1) * threadBytes),
      workspace: new Arena(workspace, thread.count * threadBytes),
      file,
      result: new File(result.path, result.descriptor),
      checkpoints: checkpoints && new Checkpoints(checkpoints),
    })
  const { partitions: parts, ...finished } = request.isOnDemand
    ? team.broadcast(() => runOn(team.alone(), onDemandOf(graph, job, checkpoints !== undefined)))
    : runOn(team, KERNELS.get(job.algorithm))
  const io = {
    // These count ranges of shards, of which a kernel has none.
    edgeReads: 0,
    edgeWrites: 0,
    bytesRead: team.sum(store.bytesRead + file.bytesRead),
    bytesWritten: team.sum(file.bytesWritten),
  }
  const strategy = request.isOnDemand && { strategy: ON_DEMAND }
  return { ...finished, statistics: { ...strategy, partitions: parts, io } }
})

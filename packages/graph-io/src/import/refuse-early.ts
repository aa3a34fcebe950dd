// Reads what has arrived of a file that is still being unpacked, and builds nothing. Whoever comes to
// the end of that gives up, so any error before it is one that the whole file would give too.

import { mkdirSync } from 'node:fs'
import { join, sep } from 'node:path'
import { Team } from '@graphmill/runtime'
import { Pacer, removeTree, withFileErrors } from '@graphmill/runtime/internal'
import type { Format } from '../contract/format.js'
import type { PlanContext } from '../contract/plan.js'
import { arrivedMember } from '../files/archives/tar.js'
import { containerOf } from '../files/containers.js'
import { FaultError } from '../files/faults.js'
import { mayBeRead, standsAlone } from '../files/finding/file-names.js'
import { type Doubt, START_BYTES } from '../files/growth.js'
import { type Input, NotYetArrived, readHead } from '../files/input.js'
import type { InputOpener } from '../files/opener.js'
import { formatByStart, formatOf } from '../formats/detect.js'
import { formatByExtension } from '../formats/list.js'
import { Scanner } from '../text/scanner.js'
import { planContext, planFormat } from './planning.js'
import { withRevisions } from './revisions.js'
import { countByPlan, jobOf, type Reading } from './run-plan.js'

/** Only the graph's own file, or the first of its parts, can be planned without the others. */
type Role = 'graph' | 'first part' | 'part' | 'vertices'

export class EarlyRefusal {
  /** Set by whoever keeps the team busy meanwhile. */
  freeTeam: (() => Promise<void>) | undefined
  private trials = 0

  constructor(private readonly reading: Omit<Reading, 'revisions'>) {}

  /** Watches all that `open` unpacks for `name`, which is what the user gave. */
  watching<T>(name: string, holds: 'edges' | 'vertices', open: () => Promise<T>): Promise<T> {
    const { opener } = this.reading
    return opener.watching(open, async (arrived, doubt) => {
      const { firstPart } = opener
      const ofEdges = !firstPart ? 'graph' : arrived.name === firstPart ? 'first part' : 'part'
      const role = holds === 'edges' ? ofEdges : holds
      const scratch = join(this.reading.site.scratch, `trial-${this.trials++}`)
      withFileErrors('write', scratch, () => mkdirSync(scratch))
      try {
        await this.inspect(name, arrived, { role, doubt, scratch })
      } catch (error) {
        if (!(error instanceof NotYetArrived)) throw error
      } finally {
        removeTree(scratch)
      }
    })
  }

  private async inspect(
    named: string,
    arrived: Input,
    trial: { role: Role; doubt: Doubt; scratch: string },
  ): Promise<void> {
    const { role, doubt, scratch } = trial
    const opener = this.reading.opener.seeingOnly(arrived, scratch)
    const container = containerOf(arrived)
    if (container === 'tar') {
      const member = await memberToRead(named, arrived, opener)
      if (!member || containerOf(member)) return
      const isAlone = member.name === named || (role === 'graph' && standsAlone(member.name))
      const own = role === 'vertices' ? role : isAlone ? 'graph' : 'part'
      // Each opener numbers its copies for itself.
      const inner = join(scratch, 'member')
      withFileErrors('write', inner, () => mkdirSync(inner))
      return this.inspect(named, member, { role: own, doubt, scratch: inner })
    }
    if (container) return

    await withRevisions(opener, async (revisions) => {
      const reading = { ...this.reading, opener, revisions }
      // The options describe the edges' file, and the shape of a part's lines counts for nothing.
      const { options } = reading
      const own =
        role === 'vertices' ? {} : role === 'graph' ? options : { ...options, header: true }
      const context = planContext(arrived.name, { ...reading, options: own }, [])
      const format: Format | undefined =
        role === 'vertices' ? await formatByStart(context) : await formatOf(context)
      if (format?.isBinary) return
      const isTable = role === 'vertices' ? !format?.records : format?.separator !== undefined
      const canBePlanned = role === 'graph' || (role === 'first part' && isTable)
      if (format && canBePlanned && doubt !== 'line')
        await this.tryReading(arrived, format, reading)
      else if (isTable) await scanLines(context, new Pacer(options))
    })
  }

  private async tryReading(arrived: Input, format: Format, reading: Reading): Promise<void> {
    const options = { ...reading.options, vertices: undefined }
    const context = planContext(arrived.name, { ...reading, options }, [])
    const job = jobOf(await planFormat(format, context), reading)
    // So little is read sooner than the team is made to give way.
    const isQuick = arrived.end <= START_BYTES
    if (!isQuick) await this.freeTeam?.()
    const team = isQuick ? new Team({ threads: 1 }) : options.team
    const counted = await countByPlan({ ...job, sampling: 1 }, { ...options, team })
    if (!isQuick) await team.reclaimMemory()
    if ('fault' in counted && !counted.fault.isPremature) throw new FaultError(counted.fault)
  }
}

/** A copy of what has arrived of the archive's last file, if the import will read that as text. */
async function memberToRead(named: string, archive: Input, opener: InputOpener) {
  const member = arrivedMember(archive)
  if (!member || member.plainBytes < START_BYTES) return undefined
  const name = join(archive.name, member.name)
  const isChosen = named.startsWith(archive.name + sep)
  if (isChosen ? name !== named : !mayBeRead(member.name)) return undefined
  const copy = await opener.copy(name, { phase: 'unpacking' }, (writer) =>
    member.extract(name, writer),
  )
  const isText = formatByExtension(name)?.separator || !readHead(copy, 512).includes(0)
  return isText ? ({ ...copy, isGrowing: true } satisfies Input) : undefined
}

/** Finds what no table may have, whatever its columns: an overlong row, or a zero byte. */
async function scanLines(context: PlanContext, pacer: Pacer): Promise<void> {
  const input = await context.text()
  for (const scanner = new Scanner(input, 'lines'); scanner.refill(); scanner.at = scanner.limit)
    if (pacer.isDue()) await pacer.pause('checking', scanner.offsetOf(scanner.at), input.end)
}

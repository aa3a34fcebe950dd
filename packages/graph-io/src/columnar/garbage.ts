import { collectGarbage } from '@graphmill/runtime/internal'

const LEAST_GROUPS_BETWEEN = 2048

/**
 * Each group of rows leaves a few kilobytes that V8 is slow to free, which counts where there are
 * thousands. Collections grow rarer with the groups that are `held`, since those make them slower.
 */
export function groupCollector(): (held: number) => void {
  let groups = 0
  return (held) => {
    if (++groups < Math.max(LEAST_GROUPS_BETWEEN, held / 8)) return
    groups = 0
    collectGarbage()
  }
}

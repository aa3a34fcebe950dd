// The loops of ../updates/range-buffers.ts for messages that are summed as they were sent. An array
// is passed as its `byteOffset` in the heap. ../updates/compiled-sums.ts describes the arguments.

const PAGE_BITS: u32 = 8
const PAGE_MASK: u32 = (1 << PAGE_BITS) - 1

/** @inline */
function add(address: u32, message: f64): void {
  store<f64>(address, load<f64>(address) + message)
}

/** To the next four targets. @inline */
function addFour(hot: u32, edge: u32, message: f64): void {
  const a = load<u32>(edge)
  const b = load<u32>(edge, 4)
  const c = load<u32>(edge, 8)
  const d = load<u32>(edge, 12)
  add(hot + 8 * a, message)
  add(hot + 8 * b, message)
  add(hot + 8 * c, message)
  add(hot + 8 * d, message)
}

/** Where every destination is hot. Four edges at a time, so that the many short lists all take the same branches. */
export function addToHot(
  from: u32,
  to: u32,
  starts: u32,
  ends: u32,
  messages: u32,
  targets: u32,
  hot: u32,
  spare: u32,
): void {
  for (let source = from; source < to; source++) {
    const message = load<f64>(messages + 8 * source)
    const end = targets + 4 * load<u32>(ends + 4 * source)
    let edge = targets + 4 * load<u32>(starts + 4 * source)
    for (; edge + 16 < end; edge += 16) addFour(hot, edge, message)
    add(select<u32>(hot + 8 * load<u32>(edge), spare, edge < end), message)
    add(select<u32>(hot + 8 * load<u32>(edge, 4), spare + 8, edge + 4 < end), message)
    add(select<u32>(hot + 8 * load<u32>(edge, 8), spare + 16, edge + 8 < end), message)
    add(select<u32>(hot + 8 * load<u32>(edge, 12), spare + 24, edge + 12 < end), message)
  }
}

export function scatter(
  from: u32,
  to: u32,
  starts: u32,
  ends: u32,
  messages: u32,
  targets: u32,
  hot: u32,
  hotCount: u32,
  keys: u32,
  values: u32,
  cursors: u32,
  links: u32,
  rangeBits: u32,
  usedPages: u32,
): u32 {
  const hotEnds = i32x4.splat(hotCount)
  let pages = usedPages
  for (let source = from; source < to; source++) {
    const message = load<f64>(messages + 8 * source)
    const end = targets + 4 * load<u32>(ends + 4 * source)
    let edge = targets + 4 * load<u32>(starts + 4 * source)
    // Lists mostly ascend, so their hot targets come first.
    for (; edge + 12 < end && i32x4.all_true(i32x4.lt_s(v128.load(edge), hotEnds)); edge += 16)
      addFour(hot, edge, message)
    for (; edge < end; edge += 4) {
      const target = load<u32>(edge)
      if (target < hotCount) {
        add(hot + 8 * target, message)
        continue
      }
      const cursor = cursors + 4 * (target >> rangeBits)
      let at = load<u32>(cursor)
      if ((at & PAGE_MASK) === 0) {
        store<u32>(links + 4 * pages, at)
        at = pages++ << PAGE_BITS
      }
      store<u32>(keys + 4 * at, target)
      store<f64>(values + 8 * at, message)
      store<u32>(cursor, at + 1)
    }
  }
  return pages
}

export function deliver(from: u32, to: u32, keys: u32, values: u32, mail: u32): void {
  for (let at = from; at < to; at++)
    add(mail + 8 * load<u32>(keys + 4 * at), load<f64>(values + 8 * at))
}

export function deliverHot(from: u32, to: u32, hot: u32, mail: u32): void {
  for (let at = 8 * from; at < 8 * to; at += 8) {
    add(mail + at, load<f64>(hot + at))
    store<f64>(hot + at, 0)
  }
}

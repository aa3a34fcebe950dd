// AssemblyScript's numbers as TypeScript sees them, so that kernels take their loops' signatures from
// the source. TypeScript checks nothing else in this folder.

type u32 = number
type i32 = number
type f64 = number

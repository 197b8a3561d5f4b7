// Typed views of raw memory. They have no length and no checks: the TypeScript side allocates and sizes everything.

@unmanaged
export class Doubles {
  @inline @operator('[]') get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>i) << 3));
  }

  @inline @operator('[]=') set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>i) << 3), value);
  }

  /** Entries i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>i) << 3));
  }

  @inline setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>i) << 3), value);
  }

  /** Entry i in both lanes. */
  @inline splat(i: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((<usize>i) << 3));
  }

  /** The view that starts at entry i. */
  @inline from(i: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>i) << 3));
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }
}

@unmanaged
export class Integers {
  @inline @operator('[]') get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>i) << 2));
  }

  @inline @operator('[]=') set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>i) << 2), value);
  }

  @inline from(i: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + ((<usize>i) << 2));
  }
}

/** sum + a b in each lane. It is rounded once or twice, by the build of the kernels and by the processor. */
export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum);
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum - a b */
export function mulSub(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(a, b, sum);
  return f64x2.sub(sum, f64x2.mul(a, b));
}

export function laneSum(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

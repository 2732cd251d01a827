/** The 15-point Kronrod rule on [−1, 1], from the edge to the centre, and the 7-point Gauss rule inside it. */
const NODES = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
  0.4058451513773972, 0.20778495500789848, 0,
];
const KRONROD = [
  0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
  0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
];
const GAUSS = [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];
const MOST_PIECES = 20_000;

interface Piece {
  readonly from: number;
  readonly to: number;
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

function pieceOf(f: (x: number) => ArrayLike<number>, from: number, to: number): Piece {
  const half = (to - from) / 2;
  const middle = f(from + half);
  const [values, errors] = [new Float64Array(middle.length), new Float64Array(middle.length)];
  const add = (found: ArrayLike<number>, k: number): void => {
    for (let i = 0; i < values.length; i++) {
      values[i] += half * KRONROD[k] * found[i];
      errors[i] += half * (KRONROD[k] - GAUSS[k]) * found[i];
    }
  };
  add(middle, 7);
  for (let k = 0; k < 7; k++) {
    add(f(from + half * (1 + NODES[k])), k);
    add(f(from + half * (1 - NODES[k])), k);
  }
  return { from, to, values, errors };
}

/**
 * The integrals of several functions that are cheaper to evaluate together, from the first edge to the last.
 * A piece is halved until its Gauss and Kronrod sums differ by less than `tolerance` times each whole integral, or
 * times its entry in `scales` if that is more. The Kronrod sum is then far better still. `f` may reuse its output.
 */
export function integrateAll(
  f: (x: number) => ArrayLike<number>,
  edges: readonly number[],
  tolerance = 1e-6,
  scales: ArrayLike<number> = [],
): Float64Array {
  let pieces = edges.slice(1).map((to, k) => pieceOf(f, edges[k], to));
  while (pieces.length < MOST_PIECES) {
    const totals = new Float64Array(pieces[0].values.length);
    for (const { values } of pieces) for (let i = 0; i < totals.length; i++) totals[i] += values[i];
    const allowed = totals.map((total, i) => tolerance * Math.max(Math.abs(total), scales[i] ?? 0, 1e-280));
    const finer: Piece[] = [];
    for (const piece of pieces) {
      const { from, to, errors } = piece;
      let isRough = false;
      for (let i = 0; i < errors.length; i++) isRough ||= Math.abs(errors[i]) > allowed[i];
      if (isRough) finer.push(pieceOf(f, from, (from + to) / 2), pieceOf(f, (from + to) / 2, to));
      else finer.push(piece);
    }
    if (finer.length === pieces.length) return totals;
    pieces = finer;
  }
  throw new Error(`An integral from ${edges[0]} to ${edges.at(-1)} did not converge.`);
}

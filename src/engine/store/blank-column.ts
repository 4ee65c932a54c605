// Many of a model's columns are blank in most runs. They all share one array, and so cost no memory.

let numbers = new Float64Array(0);
let codes = new Uint32Array(0);
const shared = new WeakSet<ArrayBufferLike>();

export function blankColumn(isText: boolean, length: number): Float64Array | Uint32Array {
  if (length > numbers.length) {
    numbers = new Float64Array(length * 2).fill(NaN);
    codes = new Uint32Array(length * 2);
    shared.add(numbers.buffer).add(codes.buffer);
  }
  return (isText ? codes : numbers).subarray(0, length);
}

export function isBlankColumn(values: ArrayBufferView): boolean {
  return shared.has(values.buffer);
}

// Where a notebook's variables live. They are properties of the global object, so every cell and closure sees the
// latest, and any can be declared again. A variable named like one of Node's own globals is kept apart instead, so
// that `const process = 1` cannot break the kernel or a library.

/** Libraries look for these to tell whether they are in a browser or a CommonJS module. */
const SNIFFED = ["window", "document", "self", "navigator", "module", "exports", "define", "require"];

const RESERVED = new Set([
  ...Object.getOwnPropertyNames(globalThis),
  ...Object.getOwnPropertyNames(Object.prototype),
  ...SNIFFED,
]);

const globals = globalThis as Record<string, unknown>;

/** The variables with reserved names. A cell that mentions one runs `with` this object. */
export const shadows: Record<string, unknown> = Object.create(null);

/** What the kernel gives every cell, whatever cells have since done with the names. */
export const provided = new Map<string, unknown>();

const homeOf = (name: string): Record<string, unknown> => (RESERVED.has(name) ? shadows : globals);

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

/** The value that a cell would see under this name, if any. */
export function variable(name: string): unknown {
  return name in shadows ? shadows[name] : globals[name];
}

/** The names that cells have declared, and those that the kernel provides. */
export function variableNames(): string[] {
  return [...Object.keys(globals).filter((name) => !RESERVED.has(name)), ...Object.keys(shadows)];
}

export function provide(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    provided.set(name, value);
    declare(name, value, false);
  }
}

function declare(name: string, value: unknown, constant: boolean): void {
  const refuse = (): never => {
    throw new TypeError(`Assignment to constant variable ${name}. Declare it again: const ${name} = ...`);
  };
  const access = constant ? { get: () => value, set: refuse } : { value, writable: true };
  Object.defineProperty(homeOf(name), name, { ...access, configurable: true, enumerable: true });
}

/** Assigning to a property of this object declares the variable, so that destructuring needs no special care. */
function declarer(constant: boolean): object {
  return new Proxy(Object.create(null), {
    set(_, name: string, value: unknown) {
      // As `const f = () => {}` would have named it.
      if (typeof value === "function" && value.name === "") Reflect.defineProperty(value, "name", { value: name });
      declare(name, value, constant);
      return true;
    },
  });
}

export const declarers = { const: declarer(true), let: declarer(false) };

/** Keeps `session("loblolly")` working after `const session = ...`: calling what is no function can only mean ours. */
export function callable(name: string, value: unknown): unknown {
  return typeof value === "function" ? value : provided.get(name);
}

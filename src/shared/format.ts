import type { Format, ViewName } from "./types.js";

const BY_NAME = ["widths", "alignments", "decimals", "hidden", "font"] as const;

/** One format laid over another. A sort or a filter replaces that of its view, and an empty one takes it away. */
export function mergeFormat(under: Format, { sort, filter, views, ...over }: Format, active: ViewName): Format {
  const merged: Format = { ...under, ...over };
  for (const name of BY_NAME) if (over[name]) Object.assign(merged, { [name]: { ...under[name], ...over[name] } });
  const arranged = { ...under.views };
  for (const [view, change] of [...Object.entries(views ?? {}), [active, { sort, filter }] as const]) {
    const old = arranged[view as ViewName];
    const parts = Object.entries({ sort: change.sort ?? old?.sort, filter: change.filter ?? old?.filter });
    const kept = parts.filter(([, part]) => part && Object.keys(part).length > 0);
    if (kept.length > 0) arranged[view as ViewName] = Object.fromEntries(kept);
    else delete arranged[view as ViewName];
  }
  delete merged.views;
  return Object.keys(arranged).length > 0 ? { ...merged, views: arranged } : merged;
}

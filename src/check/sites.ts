// Comparing the lines that findings name, and adding to them.
import type { Finding, Position } from "../kernel/core/finding.ts";
import type { LabelledSite } from "../kernel/core/report.ts";

export function sameLine(a: Position | undefined, b: Position | undefined): boolean {
  return a !== undefined && a.file === b?.file && a.line === b.line;
}

/** A race is about two lines equally, and anything else about its first. */
export function mainSites({ kind, sites }: Finding): Finding["sites"] {
  return sites.slice(0, kind === "data-race" ? 2 : 1);
}

/** What stays the same about a finding as its scenario is shrunk. */
export function identityOf(finding: Finding): string {
  const places = mainSites(finding).map(({ file, line }) => `${file}:${line}`);
  return `${finding.kind} ${places.sort().join(" ") || finding.message}`;
}

/** A copy that also names these lines, unless it does already. */
export function withSites(finding: Finding, added: readonly LabelledSite[]): Finding {
  const sites = [...finding.sites];
  const sources = { ...finding.sources };
  for (const [label, site] of added) {
    if (!site) continue;
    const { source, line, column } = site;
    if (sites.some((known) => known.file === source.path && known.line === line)) continue;
    sites.push({ label, file: source.path, line, column });
    sources[source.path] = source.text;
  }
  return { ...finding, sites, sources };
}

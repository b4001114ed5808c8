// What the code of one module shares: its sites, its coverage points and its constants.
import { MAX_SITES } from "../../limits.ts";
import type { CoverageRecord, SiteRecord } from "../../object-code.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { blamed, type Token } from "../token.ts";

export const quote: (text: string) => string = JSON.stringify;

export class Output {
  readonly paths: string[] = [];
  readonly sites: SiteRecord[] = [];
  readonly coverage: CoverageRecord[] = [];
  /** The name of each value that is computed once for the image, by its code. */
  readonly constants = new Map<string, string>();
  /** The same for those that are computed once for each load. */
  readonly loadConstants = new Map<string, string>();
  /** The literals of the user's source, for `check` to try. */
  readonly numbers = new Set<number>();
  readonly strings = new Set<string>();
  private readonly siteIndexes = new Map<string, number>();
  private serial = 0;

  constructor(readonly diagnostics: Diagnostics) {}

  uniqueName(purpose: string): string {
    return `$${purpose}${this.serial++}`;
  }

  constant(code: string, constants = this.constants): string {
    const name = constants.get(code) ?? this.uniqueName("constant");
    constants.set(code, name);
    return name;
  }

  bytes(data: Uint8Array): string {
    return this.constant(`$decode("${Buffer.from(data).toString("base64")}")`);
  }

  /** There is none in a function of kmod's headers, whose doings are blamed on its caller. */
  siteIndex(token: Token, within: string, callee?: string): number | undefined {
    const { source, line, column } = blamed(token);
    if (source.library) return undefined;
    if (!this.paths.includes(source.path)) this.paths.push(source.path);
    const site: SiteRecord = [this.paths.indexOf(source.path), line, column, within];
    if (callee) site.push(callee);
    const key = site.join();
    if (this.sites.length === MAX_SITES) {
      this.diagnostics.fatal(token, `a module may have ${MAX_SITES} operations at most`);
    }
    if (!this.siteIndexes.has(key)) this.siteIndexes.set(key, this.sites.push(site) - 1);
    return this.siteIndexes.get(key);
  }
}

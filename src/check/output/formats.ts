// The values of `--format`. A new one is a line here.
import type { TextOptions } from "../../report/text.ts";
import { formatJson } from "./json.ts";
import type { CheckReport } from "./report.ts";
import { CHECK_CI_FORMATS } from "./results.ts";
import { formatText } from "./text.ts";

export type Format = (report: CheckReport, options: TextOptions) => string | Promise<string>;

export const FORMATS: Record<string, Format> = {
  text: formatText,
  json: formatJson,
  ...CHECK_CI_FORMATS,
};

// `ModuleSources` as journals, saved kernels and replay files store it.
import * as z from "zod/mini";
import type { ModuleSources } from "./object-code.ts";

const words = z.optional(z.array(z.string()));

export const sourcesSchema = z.object({
  entry: z.string(),
  files: z.record(z.string(), z.string()),
  c: z.optional(
    z.object({
      sources: words,
      includeDirectories: words,
      defines: words,
      linux: z.optional(z.string()),
      name: z.optional(z.string()),
    }),
  ),
  providers: z.optional(
    z.array(z.object({ symbol: z.string(), file: z.string(), module: z.string() })),
  ),
}) satisfies z.ZodMiniType<ModuleSources>;

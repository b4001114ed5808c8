// `ModuleSources` as journals, saved kernels and replay files store it.
import * as z from "zod/mini";
import type { ModuleSources } from "./object-code.ts";

const words = z.optional(z.array(z.string()));

const list = z.array(z.string());

export const providerSchema = z.object({
  symbol: z.string(),
  file: z.string(),
  module: z.string(),
});

export const buildSchema = z.object({
  name: z.string(),
  files: z.record(z.string(), z.object({ includeDirectories: list, defines: list, forced: list })),
  linux: z.optional(z.string()),
});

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
  providers: z.optional(z.array(providerSchema)),
  builds: z.optional(z.record(z.string(), buildSchema)),
}) satisfies z.ZodMiniType<ModuleSources>;

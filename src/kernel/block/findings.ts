import { defineFinding } from "../core/finding.ts";

export const IO_NEVER_ENDED = defineFinding({
  kind: "io-never-ended",
  severity: "error",
  summary: "A block driver was given a bio or a request, and never ended it.",
  linux: "The caller would sleep for ever in state D, where not even SIGKILL reaches it.",
  help: "End it on every path: bio_endio() or bio_io_error() for a bio, blk_mq_end_request() for a request.",
  wrong: "if (bio_end_sector(bio) > SECTORS) return;",
  right: "if (bio_end_sector(bio) > SECTORS) return bio_io_error(bio);",
});

export const IO_ENDED_TWICE = defineFinding({
  kind: "io-ended-twice",
  severity: "error",
  summary: "A block driver ended a bio or a request that had already ended.",
  linux: "Linux would unlock and free its pages again, or end someone else's I/O in its place.",
  help: "End it once. bio_io_error() ends a bio, and an error from queue_rq ends a request.",
  wrong: "if (failed) bio_io_error(bio);\nbio_endio(bio);",
  right: "if (failed) bio_io_error(bio);\nelse bio_endio(bio);",
});

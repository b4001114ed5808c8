import { defineFinding } from "../core/finding.ts";

export const USED_BEFORE_INIT = defineFinding({
  kind: "used-before-init",
  severity: "error",
  summary: "A wait queue, completion, timer, tasklet or work item was used but never initialised.",
  linux: "Linux would follow its unset list pointers or call its unset function, and oops.",
  help: "Initialise it first, and before registering anything that lets others reach it.",
  wrong: "misc_register(misc);\ninit_waitqueue_head(dev.readers);",
  right: "init_waitqueue_head(dev.readers);\nmisc_register(misc);",
  c: {
    wrong: "misc_register(&misc);\ninit_waitqueue_head(&dev->readers);",
    right: "init_waitqueue_head(&dev->readers);\nmisc_register(&misc);",
  },
});

export const REINITIALIZED_WHILE_ACTIVE = defineFinding({
  kind: "reinitialized-while-active",
  severity: "error",
  summary:
    "A pending timer, tasklet or work item, or a queue with sleepers, was initialised again.",
  linux: "Linux would corrupt the list that it is on, and lose the sleepers or crash later.",
  help: "Initialise it once, when its memory is set up, and not at each use.",
  wrong: "write() {\n  INIT_WORK(work, flush);\n  schedule_work(work);\n}",
  right: "init() {\n  INIT_WORK(work, flush);\n}\nwrite() {\n  schedule_work(work);\n}",
  c: {
    wrong: "INIT_WORK(&work, flush); // at each write\nschedule_work(&work);",
    right: "static DECLARE_WORK(work, flush);\nschedule_work(&work);",
  },
});

// Ranges of device numbers that meet. Linux: fs/char_dev.c.
import { table } from "../../../support/table.ts";

const CLAIM = `function claim(first, count) {
    const error = register_chrdev_region(first, count, "new");
    if (!error) unregister_chrdev_region(first, count);
    return error;
  }`;

table(
  "refuses a range that overlaps another, and takes one that only touches it",
  `register_chrdev_region(MKDEV(60, 4), 4, "old");
  [claim(MKDEV(60, 0), 4), claim(MKDEV(60, 8), 4)] ⇒ 0 0
  [claim(MKDEV(60, 0), 5), claim(MKDEV(60, 7), 4), claim(MKDEV(60, 5), 1)] ⇒ -16 -16 -16
  unregister_chrdev_region(MKDEV(60, 4), 4);`,
  CLAIM,
);

table(
  "gives back the first major's part of a range whose second major is taken",
  `register_chrdev_region(MKDEV(61, 0), 1, "old");
  claim(MKDEV(60, MINORMASK), 2) ⇒ -16
  [claim(MKDEV(60, MINORMASK), 1), claim(MKDEV(61, 0), 1)] ⇒ 0 -16
  unregister_chrdev_region(MKDEV(61, 0), 1);`,
  CLAIM,
);

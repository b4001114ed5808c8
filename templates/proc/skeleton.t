Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts"
  $ kmod write /proc/skeleton 42
  $ kmod cat /proc/skeleton
  level: 42

Only a number will do.

  $ kmod write /proc/skeleton high
  kmod write: /proc/skeleton: Invalid argument
  [1]
  $ kmod rmmod skeleton
